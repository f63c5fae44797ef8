namespace Twiddle.Rules;

/// <summary>
/// Rows of m = rs points in two sweeps through memory: decimation in time, with both sets of transforms cut into
/// segments (Johnson et al. 1989, section 4.4). The first sweep takes the transforms of s points a few at a time,
/// and the second takes those of r points in strips. What a sweep has in hand stays in the cache for all its passes.
/// </summary>
internal sealed class TwoSweeps : RowsRule
{
    /// <summary>
    /// The cache lines in a run of memory that a sweep takes at a time. Shorter runs defeat the prefetcher.
    /// </summary>
    private const int UsualLines = 8;

    /// <summary>The first sweep may have this many times the second cache in hand, as long runs matter more.</summary>
    private const int CachesInHand = 4;

    /// <summary>The columns should be so short that the second cache holds a strip of this many cache lines.</summary>
    private const double LinesThatFit = 8;

    /// <summary>
    /// What a size loses for each halving of the share of a cache line that it fills, in doublings of distance.
    /// </summary>
    private const double RaggedPenalty = 0.5;

    public override string Name => "two-sweeps";

    protected override IEnumerable<Formula> Expand(Rows rows) =>
        from r in Integers.ProperDivisors(rows.Length)
        let s = rows.Length / r
        from inHand in Integers.ProperDivisors(rows.Count * r).Append(rows.Count * r)
        from strip in Integers.ProperDivisors(s).Append(s)
        select Of(rows.Count, new Rows(inHand, s).ToFormula(), s, F(r), strip);

    protected override IEnumerable<Rewriting> Propose(Rows rows, Site site, PlanningContext context)
    {
        // Threads share the work in whole sweeps, so with them two sweeps pay sooner.
        int shortest = site.Threads > 1 ? context.OuterCachePoints / 2 : context.OuterCachePoints;
        bool isLong = rows.Points * site.Inner > shortest;
        if (!isLong || ColumnsFillVectors(rows, site, context) || !context.Kernels.Covers(rows.Length))
            return [];

        double nearlySquare = Math.Sqrt((double)rows.Length / rows.Count) / 2;
        double wanted = Math.Min(nearlySquare, context.OuterCachePoints / (LinesThatFit * context.LinePoints));
        var heights = Integers.ProperDivisors(rows.Length).OrderBy(r => Math.Abs(Math.Log2(r / wanted)));
        int[] runs = context.IsWide ? [UsualLines / 2, UsualLines, 2 * UsualLines] : [UsualLines];
        return from r in heights.Take(context.Breadth)
               from lines in runs
               select Propose(rows, r, lines * context.LinePoints, context);
    }

    /// <param name="h">The number of rows.</param>
    /// <param name="few">Rows of s points, whose number divides hr.</param>
    /// <param name="s">The size of the first transforms.</param>
    /// <param name="column">A formula for F(r).</param>
    /// <param name="strip">The columns in a strip, which divides s.</param>
    private static Formula Of(int h, Formula few, int s, Formula column, int strip)
    {
        int r = column.Rows;
        int inHand = few.Rows / s;
        int blocks = h * r / inHand;
        var intoBlocks = Tensor(L(blocks * s, blocks), I(inHand));
        var first = Tensor(L(h * r, h), I(s)) * Tensor(I(blocks), OwnPass(few)) * intoBlocks;
        var twiddles = Tensor(I(h), TwiddleSplitting.Of(r, s, strip));
        return Tensor(I(h), new StripsTag(column, strip), I(s)) * twiddles * OwnPass(first);
    }

    /// <summary>The divisor that is nearest to a wanted size, with a liking for those that fill cache lines.</summary>
    public static int Near(int size, int wanted, int linePoints)
    {
        double Distance(int divisor) => Math.Abs(Math.Log2((double)divisor / wanted));
        double Raggedness(int divisor) => Math.Log2(linePoints / Integers.Gcd(linePoints, divisor));
        return Integers.ProperDivisors(size).Append(size)
            .MinBy(divisor => Distance(divisor) + RaggedPenalty * Raggedness(divisor));
    }

    private Rewriting Propose(Rows rows, int r, int run, PlanningContext context)
    {
        int h = rows.Count;
        int s = rows.Length / r;
        int fitting = Math.Clamp(CachesInHand * context.OuterCachePoints / s, context.LinePoints, run);
        var few = new Rows(Near(h * r, fitting, context.LinePoints), s);
        int strip = Near(s, 2 * run, context.LinePoints);

        int[] along = context.Radices.Best(s, 1, rows: h * r)[0];
        int[] down = context.Radices.Best(r, 1, columns: s)[0];
        var first = few.Count % context.VectorPoints == 0
            ? new CooleyTukeyPasses().Plain(few, along, context)
            : new SelfSortingPasses().Plain(few, along, context);
        var second = new CooleyTukeyPasses().Plain(new(1, r), down, context);
        return Step(rows.ToFormula(), Of(h, few.ToFormula(), s, F(r), strip))
            .ThenInside(first, formula => Of(h, formula, s, F(r), strip))
            .ThenInside(second, formula => Of(h, first.Formula, s, formula, strip));
    }
}
