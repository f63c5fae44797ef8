namespace Twiddle.Rules;

/// <summary>One factor n of N = a·n·b, with a the product of the factors before it and b of those after.</summary>
internal sealed record Digit(int A, int N, int B)
{
    public static Digit[] Of(IReadOnlyList<int> radices)
    {
        var digits = new Digit[radices.Count];
        for (int i = 0, a = 1, b = (int)Integers.ProductOf(radices); i < digits.Length; a *= radices[i++])
            digits[i] = new(a, radices[i], b /= radices[i]);
        return digits;
    }
}

/// <summary>An algorithm with one pass for each factor of the size, in any mixed radix.</summary>
internal abstract class MultifactorRule : BreakdownRule
{
    public abstract Formula Of(params int[] radices);

    /// <summary>Lists the ordered factorizations lazily, those with small radices first: a large size has a great many.</summary>
    public sealed override IEnumerable<Formula> Expand(Dft dft) =>
        from radices in Factorizations(dft.Size) where radices.Length > 1 select Of(radices);

    public static IEnumerable<int[]> Factorizations(int size) =>
        Integers.ProperDivisors(size).SelectMany(radix => Factorizations(size / radix), (radix, rest) => (int[])[radix, .. rest]).Append([size]);
}
