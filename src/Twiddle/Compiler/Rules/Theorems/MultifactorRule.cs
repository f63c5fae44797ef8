namespace Twiddle.Rules;

/// <summary>One factor n of N = a·n·b, with a the product of the factors before it and b of those after.</summary>
internal sealed record Digit(int A, int N, int B)
{
    public Formula Butterflies() => Tensor(I(A), F(N), I(B));

    /// <summary>
    /// The digits of some radices. Transforms that are done together count as a factor before them all.
    /// </summary>
    public static Digit[] Of(IReadOnlyList<int> radices, int transforms = 1)
    {
        var digits = new Digit[radices.Count];
        int before = transforms;
        int after = (int)Integers.ProductOf(radices);
        for (int i = 0; i < digits.Length; i++)
        {
            after /= radices[i];
            digits[i] = new(before, radices[i], after);
            before *= radices[i];
        }
        return digits;
    }
}

/// <summary>An algorithm with one pass for each factor of the size, in any mixed radix.</summary>
internal abstract class MultifactorRule : BreakdownRule
{
    private static readonly int[] RadixLimits = [2, 4, 8, 16, 32];

    public abstract Formula Of(params int[] radices);

    /// <summary>
    /// Lists the ordered factorizations lazily, those with small radices first: a large size has a great many.
    /// </summary>
    public sealed override IEnumerable<Formula> Expand(Dft dft) =>
        from radices in Factorizations(dft.Size) where radices.Length > 1 select Of(radices);

    public static IEnumerable<int[]> Factorizations(int size)
    {
        foreach (int radix in Integers.ProperDivisors(size))
        {
            foreach (int[] rest in Factorizations(size / radix))
                yield return [radix, .. rest];
        }
        yield return [size];
    }

    /// <summary>
    /// The algorithm in radix 2, 4, 8 and so on. A kernel of more than twice the registers mostly spills.
    /// </summary>
    protected sealed override IEnumerable<Rewriting> Propose(Dft dft, Site site, PlanningContext context)
    {
        int largest = Math.Min(context.Kernels.LargestRadix, 2 * context.Target.Machine.Registers);
        return from limit in RadixLimits
               let radices = RadicesUpTo(dft.Size, Math.Min(limit, largest))
               where radices.Length > 1
               select Step(dft, Of(radices)) with { KeepsKernels = true };
    }

    /// <summary>
    /// The largest divisor up to a limit, again and again.
    /// The largest radix is last, for the pass that needs no twiddles.
    /// </summary>
    private static int[] RadicesUpTo(int size, int limit)
    {
        var radices = new List<int>();
        while (size > 1)
        {
            int smallestPrime = Integers.PrimeFactors(size)[0];
            radices.Add(Enumerable.Range(2, limit - 1).LastOrDefault(radix => size % radix == 0, smallestPrime));
            size /= radices[^1];
        }
        return [.. radices.Order()];
    }
}
