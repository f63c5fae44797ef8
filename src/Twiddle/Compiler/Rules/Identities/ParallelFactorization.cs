namespace Twiddle.Rules;

/// <summary>
/// A1 ⊗ … ⊗ At = Π L(N,ni) · (I(N/ni) ⊗ Ai): each factor acts on neighbours. Johnson et al. 1989, theorem 7.
/// </summary>
internal sealed class ParallelFactorization : TensorRule
{
    public override string Name => "parallel-factorization";

    protected override IEnumerable<Formula> Rewrite(Formula[] factors) => [InTurn(factors, OnNeighbours)];

    private static Formula OnNeighbours(int a, Formula factor, int b) =>
        L(checked(a * b * factor.Rows), factor.Rows) * Tensor(I(a * b), factor);
}
