namespace Twiddle.Rules;

/// <summary>
/// <see cref="Stockham"/> in the radices of kernels. On columns, each pass takes the columns and the digits that are
/// left as one long vector. Its mirror image does the same for a lone transform whose radices do not fill vectors.
/// </summary>
internal sealed class StockhamPasses : BreakdownRule
{
    /// <summary>From this many columns on, kernels that were made beforehand run on all of them at once.</summary>
    private const int FewestColumns = 4;

    /// <summary>
    /// Every pass takes all the data to a second array, which stops paying at this many times the second cache.
    /// </summary>
    private const int MostCaches = 4;

    public override string Name => "stockham-passes";

    /// <summary>
    /// Whether fixed kernels have enough columns. The first pass of a large prime counts the other digits too.
    /// </summary>
    public static bool SuitsFixedKernels(int size, Site site, PlanningContext context) =>
        context.Kernels.Covers(size)
            ? site.Inner >= FewestColumns
            : (long)size / Integers.LargestPrimeFactor(size) * site.Inner >= 2 * FewestColumns;

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from radices in Radices.All(dft.Size) where radices.Length > 1 select new Stockham().Of(radices);

    protected override IEnumerable<Rewriting> Propose(Dft dft, Site site, PlanningContext context)
    {
        if (!IsWorthWeighing(dft.Size, site, context))
            yield break;
        foreach (int[] radices in context.RadicesFor(dft.Size, site.Pitch))
        {
            if (radices.Length == 1)
                continue;
            var passes = Step(dft, new Stockham().Of(radices)) with { KeepsKernels = true };
            yield return site.Inner > 1 || context.Kernels.IsFixed ? passes : Transposition.Of(dft, passes);
        }
    }

    private static bool IsWorthWeighing(int size, Site site, PlanningContext context)
    {
        if (context.Kernels.IsFixed)
            return SuitsFixedKernels(size, site, context);
        if (!context.Kernels.Covers(size))
            return false;
        int vector = context.VectorPoints;
        if (site.Inner > 1)
            return context.IsWide || site.Inner % vector != 0;
        return size <= MostCaches * context.OuterCachePoints && (context.IsWide || size % (vector * vector) != 0);
    }
}
