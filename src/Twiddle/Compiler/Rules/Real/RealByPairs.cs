namespace Twiddle.Rules.Real;

/// <summary>
/// Decimation in time, with the r decimated signals transformed two at a time as h = ⌈r/2⌉ complex ones:
/// rdft(rm) = untangle(r,m) · (I(h) ⊗ F(m)) · L(hm,h) · pairs(r,m). The inverse takes the same steps backwards.
/// For r = 2 this is the real transform by half length, which Swarztrauber 1984 mentions in section 1.
/// </summary>
internal sealed class RealByPairs : BreakdownRule<RealTransform>
{
    private const int MostSignals = 64;

    /// <summary>A shorter transform is faster with more signals, and its second array is small.</summary>
    private const int ShortestInPlace = 1 << 22;

    public override string Name => "real-by-pairs";

    /// <param name="transform">A real DFT or its inverse.</param>
    /// <param name="r">A divisor of its size, which is even if the size is.</param>
    public static Formula Of(Transform transform, int r) => Surround(transform, r, Middle(transform, r));

    /// <summary>The numbers of signals that a size can be taken as, with these kernels.</summary>
    public static List<int> RadicesOf(int size, PlanningContext context) =>
        RadicesOf(size).FindAll(r => context.Kernels.CanUntangle(r, size / r));

    public override IEnumerable<Formula> Expand(RealTransform transform)
    {
        var radices = RadicesOf(transform.Size);
        var plain = radices.Select(r => Of(transform, r));
        return transform switch
        {
            RealDft => plain,
            InverseRealDft => plain.Concat(from r in radices where r > 2 select OnColumns(transform, r)),
            _ => [],
        };
    }

    protected override IEnumerable<Rewriting> Propose(RealTransform transform, Site site, PlanningContext context)
    {
        if (transform is not (RealDft or InverseRealDft))
            return [];
        int n = transform.Size;

        // With two signals, each step reads and writes the same places.
        if (site is { IsInPlace: true, Inner: 1 } && n % 2 == 0 && n >= ShortestInPlace)
            return [Step(transform, Of(transform, 2))];

        double Work(int r) => context.Cost.Of(Of(transform, r), site);
        var proposals = RadicesOf(n, context).OrderBy(Work).Take(context.RadixBreadth)
            .SelectMany(r => Propose(transform, r, site, context));

        // An odd unpairs writes its middle signal twice. In a pass of its own both writes fall to one thread, so the
        // same one always wins.
        bool writesTwice = site.Threads > 1 && transform is InverseRealDft && n % 2 == 1;
        return writesTwice
            ? proposals.Select(proposal => SeparatePass.OnFactors(proposal, factor => factor is Pairs))
            : proposals;
    }

    private static List<int> RadicesOf(int size) =>
        Integers.ProperDivisors(size).FindAll(r => r <= MostSignals && r % 2 == size % 2);

    private static Rows RowsOf(Transform transform, int r) => new((r + 1) / 2, transform.Size / r);

    /// <summary>The complex transforms: rows, or for the inverse their transpose.</summary>
    private static Formula Middle(Transform transform, int r) =>
        transform is RealDft ? RowsOf(transform, r).ToFormula() : RowsOf(transform, r).ToFormula().Transpose();

    private static Formula Surround(Transform transform, int r, Formula middle)
    {
        int m = transform.Size / r;
        return transform is RealDft
            ? new Untangle(r, m, isInverse: false) * middle * new Pairs(r, m, isInverse: false)
            : new Pairs(r, m, isInverse: true) * Conj(middle) * new Untangle(r, m, isInverse: true);
    }

    /// <summary>The inverse with its complex transforms commuted, so that they run side by side.</summary>
    private static Formula OnColumns(Transform transform, int r)
    {
        var (h, m) = RowsOf(transform, r);
        return Surround(transform, r, Tensor(F(m), I(h)) * L(h * m, m));
    }

    private IEnumerable<Rewriting> Propose(Transform transform, int r, Site site, PlanningContext context)
    {
        var rows = RowsOf(transform, r);
        var outline = Step(transform, Of(transform, r));

        // The mirror image of the forward passes has twiddles on its stores, where no shipped kernel has them.
        if (transform is InverseRealDft && context.Kernels.IsShipped)
        {
            bool fillsVectors = rows.Count > 1 && rows.Count >= context.VectorPoints;
            return [fillsVectors ? Step(transform, OnColumns(transform, r)) : outline];
        }
        if (!context.Kernels.Covers(rows.Length))
            return [outline];
        var algorithms = context.ProposalsFor(rows.ToFormula(), site, rule => rule is RowsRule);
        if (algorithms.Count == 0)
            return [outline];
        return from algorithm in algorithms
               let middle = transform is RealDft ? algorithm : Transposition.Of(Middle(transform, r), algorithm)
               select outline.ThenInside(middle, formula => Surround(transform, r, formula));
    }
}
