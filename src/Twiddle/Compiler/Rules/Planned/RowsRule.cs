namespace Twiddle.Rules;

/// <summary>
/// (I(h) ⊗ F(m)) · L(hm,h): h interleaved transforms of m points, with the results in rows one after another. They are
/// the first passes of a transform of hm points (Swarztrauber 1984, section 6, method B), and h = 1 gives F(m).
/// </summary>
internal sealed record Rows(int Count, int Length)
{
    public long Points => (long)Count * Length;

    /// <summary>Null for a formula of any other form.</summary>
    public static Rows? Match(Formula formula) => formula switch
    {
        Dft dft => new(1, dft.Size),
        Product { Operands: [var transforms, var order] } => Match(transforms, order),
        _ => null,
    };

    public static Rows? Match(Formula transforms, Formula order)
    {
        if (transforms is not TensorProduct { Operands: [Identity copies, Dft dft] })
            return null;
        bool interleavesCopies = order is StridePermutation permutation && permutation.Stride == copies.Rows;
        return interleavesCopies ? new(copies.Rows, dft.Size) : null;
    }

    public Formula ToFormula() => Tensor(I(Count), F(Length)) * L(Count * Length, Count);
}

/// <summary>A rule for a DFT, or for two neighbouring factors that are <see cref="Rows"/>.</summary>
internal abstract class RowsRule : Rule
{
    public sealed override IEnumerable<Formula> Rewrite(Formula formula)
    {
        if (formula is Dft dft)
            return Expand(new(1, dft.Size)).Where(form => !form.Equals(formula));
        return NeighbourRule.InProduct(
            formula, (left, right) => Rows.Match(left, right) is { } rows ? Expand(rows) : []);
    }

    public sealed override IEnumerable<Rewriting> Propose(Formula subject, Site site, PlanningContext context) =>
        Rows.Match(subject) is { } rows && !site.IsOrderFree ? Propose(rows, site, context) : [];

    /// <summary>
    /// Whether the columns fill vectors. Then nothing is transposed, and the plainest passes are the best.
    /// </summary>
    protected static bool ColumnsFillVectors(Rows rows, Site site, PlanningContext context) =>
        rows.Count == 1 && site.Inner > 1 && site.Inner >= context.VectorPoints;

    protected abstract IEnumerable<Formula> Expand(Rows rows);

    protected abstract IEnumerable<Rewriting> Propose(Rows rows, Site site, PlanningContext context);

    /// <summary>
    /// The record of a use of this rule that gives finished passes. A shipped kernel reads only one table.
    /// </summary>
    protected Rewriting Passes(Rows rows, Formula form, PlanningContext context)
    {
        var step = Step(rows.ToFormula(), form) with { KeepsKernels = true };
        return context.Kernels.IsShipped ? step : TwiddleSplitting.WhereLarge(step);
    }
}
