namespace Twiddle.Verification;

/// <summary>Recognises the permutations that FFTs leave their data in.</summary>
internal static class PermutationNames
{
    private const int LongestList = 32;

    /// <summary>
    /// The digit reversal, stride permutation or reversal with these sources; null for any other permutation.
    /// </summary>
    public static Formula? Of(int[] sources)
    {
        if (OnlyCandidate(sources) is not Permutation candidate)
            return null;
        return sources.Index().All(entry => candidate.SourceOf(entry.Index) == entry.Item) ? candidate : null;
    }

    public static string List(int[] sources) =>
        string.Join(", ", sources.Take(LongestList)) + (sources.Length > LongestList ? ", …" : "");

    /// <summary>
    /// The output's fastest digit has the input's largest stride, which gives its radix; and so on for the next.
    /// </summary>
    private static Formula OnlyCandidate(int[] sources)
    {
        var radices = new List<int>();
        int covered = 1;
        while (covered < sources.Length)
        {
            int stride = sources[covered];
            int rest = sources.Length / covered;
            if (stride <= 0 || stride >= rest || rest % stride != 0)
                return J(sources.Length);
            radices.Insert(0, rest / stride);
            covered *= radices[0];
        }
        return radices.Count switch
        {
            < 2 => J(sources.Length),
            2 => L(covered, radices[0]),
            _ => R([.. radices]),
        };
    }
}
