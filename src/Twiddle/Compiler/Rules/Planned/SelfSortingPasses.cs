namespace Twiddle.Rules;

/// <summary>
/// <see cref="StockhamVariant"/> on rows. With no digit reversal, its first pass has one long loop whatever the
/// radices; that of Cooley-Tukey runs along one digit, which may not fill a vector.
/// </summary>
internal sealed class SelfSortingPasses : RowsRule
{
    /// <summary>In fewer passes, a lone transform is the same as by Cooley-Tukey.</summary>
    private const int FewestPasses = 3;

    /// <summary>The input, the output, the scratch and the twiddles all share the cache.</summary>
    private const int ArraysInCache = 4;

    /// <summary>From this many times the second cache, it often beats Cooley-Tukey on Zen 3.</summary>
    private const int CachesFarPast = 2;

    public override string Name => "self-sorting-passes";

    public Rewriting Plain(Rows rows, int[] radices) => Passes(rows, StockhamVariant.Passes(radices, rows.Count));

    protected override IEnumerable<Formula> Expand(Rows rows) =>
        Radices.All(rows.Length).Select(radices => StockhamVariant.Passes(radices, rows.Count));

    protected override IEnumerable<Rewriting> Propose(Rows rows, Site site, PlanningContext context)
    {
        if (context.Kernels.IsFixed)
            return ProposeForFixedKernels(rows, site, context);
        bool suits = context.Kernels.Covers(rows.Length) && !ColumnsFillVectors(rows, site, context);
        if (!suits || TwoSweeps.IsOnlyWay(rows, site, context))
            return [];

        // Its first pass stores in order, and a middle pass can go through aligned scratch.
        // That pays while the second cache holds it all, and again far past it, where a digit reversal misses most.
        long points = rows.Points * site.Inner;
        bool isInOuterCache = points > context.InnerCachePoints && points <= context.OuterCachePoints / ArraysInCache;
        bool isAnyWorthWeighing = context.IsWide || points > (long)CachesFarPast * context.OuterCachePoints;
        return from radices in context.RadicesFor(rows.Length, site.Pitch, rows.Count)
               where rows.Count > 1 || radices.Length >= FewestPasses
               let firstLoop = rows.Count > 1 ? rows.Count : radices[0]
               let cooleyTukeyWastesLanes = firstLoop % context.VectorPoints != 0
               where isAnyWorthWeighing || cooleyTukeyWastesLanes || (isInOuterCache && radices.Length == FewestPasses)
               select Plain(rows, radices);
    }

    private List<Rewriting> ProposeForFixedKernels(Rows rows, Site site, PlanningContext context)
    {
        if (rows.Count == 1 && StockhamPasses.SuitsFixedKernels(rows.Length, site, context))
            return [];
        var lists = context.RadicesFor(rows.Length, site.Pitch, rows.Count);
        lists.RemoveAll(radices => rows.Count == 1 && radices.Length == 1);
        return lists.ConvertAll(radices => Plain(rows, radices));
    }
}
