namespace Twiddle.Rules;

/// <summary>
/// The passes of a <see cref="RemainderTree"/>, with real and imaginary parts apart. A whole block shares its twiddles,
/// so no pass but the last shuffles anything, and the tree can start from any modulus x^N - w(4,t).
/// </summary>
internal sealed class TreePasses : OrderFreeRule
{
    /// <summary>With its parts apart, a kernel of this radix fills 16 registers.</summary>
    private const int UsualRadix = 8;

    /// <summary>The first pass reads twice as many streams as its radix, and a set of the cache holds eight.</summary>
    private const int FirstRadix = 4;

    private const int LargestOddRadix = 7;

    public override string Name => "tree-passes";

    protected override Descent DescentOf(Transform transform, int[] radices)
    {
        int quarterTurns = (transform as ConvolutionTransform)?.QuarterTurns ?? 0;
        return new(radices, (pass, butterflies) => butterflies * RemainderTree.Twiddles(quarterTurns, radices, pass));
    }

    protected override IEnumerable<Descent> Propose(Transform transform, Site site, PlanningContext context)
    {
        // The last pass transposes its radix into the lanes.
        int points = transform.Size, lanes = context.Target.Lanes;
        int last = Math.Max(UsualRadix, lanes);
        bool fillsVectors = lanes > 1 && site.Inner == 1 && points % (last * lanes) == 0;
        if (!fillsVectors || Integers.LargestPrimeFactor(points) > LargestOddRadix)
            return [];
        int[] radices = RadicesOf(points, last, crowdsCache: 2 * points > context.InnerCachePoints);
        return [DescentOf(transform, radices) with { Lanes = lanes }];
    }

    protected override Formula Tagged(Formula passes) => new SplitTag(passes);

    /// <summary>
    /// From the first pass to the last: as many eights as may be, after a short radix and the odd ones.
    /// </summary>
    private static int[] RadicesOf(int points, int last, bool crowdsCache)
    {
        var odd = Integers.PrimeFactors(points).FindAll(prime => prime > 2);
        int rest = points / last / (int)Integers.ProductOf(odd);
        var even = new List<int>();
        while (rest > 1)
        {
            bool isPowerOfUsual = int.Log2(rest) % int.Log2(UsualRadix) == 0;
            bool mustBeShort = crowdsCache && even.Count == 0;
            even.Add(isPowerOfUsual && !mustBeShort ? UsualRadix : Math.Min(FirstRadix, rest));
            rest /= even[^1];
        }
        return [.. even.Take(1), .. odd, .. even.Skip(1), last];
    }
}
