using Twiddle.Lowering;
using Twiddle.Rules.Fitting;

namespace Twiddle.Planning;

/// <summary>Where a transform stands: in I(Outer) ⊗ transform ⊗ I(Inner).</summary>
internal sealed record Site(int Outer, int Inner)
{
    public static Site Alone { get; } = new(1, 1);

    public long Copies => (long)Outer * Inner;

    public Formula Round(Formula formula) => Tensor(I(Outer), formula, I(Inner));
}

/// <summary>Replaces each transform in a formula by the best algorithm for the place where it stands.</summary>
/// <param name="target">What the formula is to run on.</param>
/// <param name="judge">Picks among candidates; by default the cost model does.</param>
internal class Planner(Target target, Judge? judge = null)
{
    private readonly Dictionary<Choice, Formula> chosen = [];
    private readonly Judge judge = judge ?? new CostModel(target);

    public Target Target => target;

    /// <summary>Breaks down only what is too large for a kernel, and so leaves a finished plan, or a user's algorithm, as it is.</summary>
    public Formula Complete(Formula formula) => Replace(formula, Site.Alone, smallest: Lowerer.LargestKernel + 1);

    /// <summary>Plans every transform in a formula.</summary>
    public Formula Fit(Formula formula, Site site) => Replace(formula, site, smallest: 1);

    private Formula Replace(Formula formula, Site site, int smallest)
    {
        switch (formula)
        {
            case Transform transform:
                return transform.Size < smallest ? formula : Choose(transform, site);
            case Diagonal:
                return formula;
            case MatrixLiteral matrix when Math.Max(matrix.Rows, matrix.Columns) > Lowerer.LargestKernel:
                return MatrixByBlocks.Of(matrix, Lowerer.LargestKernel);
            case KernelTag tag when Lowerer.IsKernel(tag) && new KernelLoop(tag.Loop, new LoopVariable(tag.Loop)).Extract(tag.Operand) is not null:
                return formula;
            case Transposed or RealStep:
                var definition = Replace(formula.Definition!, site, Lowerer.LargestKernel + 1);
                return ReferenceEquals(definition, formula.Definition) ? formula : definition;
        }
        var operands = new Formula[formula.Operands.Length];
        bool isChanged = false;
        for (int i = operands.Length - 1, outer = formula.Columns, inner = 1; i >= 0; i--)
        {
            var operand = formula.Operands[i];
            outer = formula is TensorProduct ? outer / operand.Columns : 1;
            operands[i] = Replace(operand, new(site.Outer * outer, site.Inner * inner), smallest);
            inner *= formula is TensorProduct ? operand.Rows : 1;
            isChanged |= !ReferenceEquals(operands[i], operand);
        }
        return isChanged ? formula.WithOperands(operands) : formula;
    }

    protected virtual Formula Choose(Transform transform, Site site)
    {
        if (!chosen.TryGetValue(new(transform, site), out var best))
        {
            var candidates = new Candidates(target, judge.Breadth, judge.Threads).For(transform, site);
            if (candidates.Count == 0)
                throw new ArgumentException($"The length {transform.Size} has a large prime factor, and is too long to be padded.");
            chosen[new(transform, site)] = best = candidates is [var only] ? only(this) : judge.Best(transform, site, candidates, this);
        }
        return best;
    }

    private sealed record Choice(Transform Transform, Site Site);
}
