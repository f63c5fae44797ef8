namespace Twiddle.Rules;

/// <summary>
/// <see cref="Stockham"/> in the radices of kernels. On columns, each pass takes the columns and the digits that are
/// left as one long vector. Its mirror image does the same for a lone transform whose radices do not fill vectors.
/// </summary>
internal sealed class StockhamPasses : BreakdownRule
{
    public override string Name => "stockham-passes";

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from radices in Radices.All(dft.Size) where radices.Length > 1 select new Stockham().Of(radices);

    protected override IEnumerable<Rewriting> Propose(Dft dft, Site site, PlanningContext context)
    {
        foreach (int[] radices in context.RadicesFor(dft.Size, site.Pitch))
        {
            if (radices.Length == 1)
                continue;

            // The mirror image has twiddles on its stores, where no shipped kernel has them.
            var passes = Step(dft, new Stockham().Of(radices)) with { KeepsKernels = true };
            yield return site.Inner > 1 || context.Kernels.IsShipped ? passes : Transposition.Of(dft, passes);
        }
    }
}
