namespace Twiddle.Verification;

/// <summary>Recognises the permutations that FFTs leave their data in.</summary>
internal static class PermutationNames
{
    private const int LongestList = 32;

    /// <summary>The digit reversal, stride permutation or reversal with these sources; null for any other permutation.</summary>
    public static Formula? Of(int[] sources)
    {
        // The output's fastest digit has the input's largest stride, which gives its radix; and so on for the next.
        var radices = new List<int>();
        int covered = 1;
        while (covered < sources.Length && sources[covered] is > 0 and var stride && sources.Length / covered is var rest && stride < rest && rest % stride == 0)
        {
            radices.Insert(0, rest / stride);
            covered *= radices[0];
        }
        var candidate = covered < sources.Length || radices.Count < 2 ? J(sources.Length) : radices.Count == 2 ? L(covered, radices[0]) : R([.. radices]);
        return candidate is Permutation permutation && sources.Index().All(entry => permutation.SourceOf(entry.Index) == entry.Item) ? candidate : null;
    }

    public static string List(int[] sources) => string.Join(", ", sources.Take(LongestList)) + (sources.Length > LongestList ? ", …" : "");
}
