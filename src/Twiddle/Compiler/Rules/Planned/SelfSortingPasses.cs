namespace Twiddle.Rules;

/// <summary>
/// <see cref="StockhamVariant"/> on rows. With no digit reversal, its first pass has one long loop whatever the
/// radices; that of Cooley-Tukey runs along one digit, which may not fill a vector.
/// </summary>
internal sealed class SelfSortingPasses : RowsRule
{
    public override string Name => "self-sorting-passes";

    public Rewriting Plain(Rows rows, int[] radices, PlanningContext context) =>
        Passes(rows, StockhamVariant.Passes(radices, rows.Count), context);

    protected override IEnumerable<Formula> Expand(Rows rows) =>
        Radices.All(rows.Length).Select(radices => StockhamVariant.Passes(radices, rows.Count));

    protected override IEnumerable<Rewriting> Propose(Rows rows, Site site, PlanningContext context) =>
        from radices in context.RadicesFor(rows.Length, site.Pitch, rows.Count)
        where rows.Count > 1 || radices.Length > 1
        select Plain(rows, radices, context);
}
