namespace Twiddle.Rules;

/// <summary>(A ⊗ B) · (C ⊗ D) = AC ⊗ BD. Johnson et al. 1989, theorem 1.</summary>
internal sealed class TensorMultiplication : NeighbourRule
{
    public override string Name => "tensor-multiplication";

    protected override IEnumerable<Formula> Rewrite(Formula left, Formula right) =>
        (from ab in TensorRule.Halves(left)
         from cd in TensorRule.Halves(right)
         where ab.Left.Columns == cd.Left.Rows && left.IsComplexLinear && right.IsComplexLinear
         select Tensor(ab.Left * cd.Left, ab.Right * cd.Right)).Distinct();
}
