namespace Twiddle.Rules;

/// <summary>
/// A1 ⊗ … ⊗ At = Π (Ai ⊗ I(N/ni)) · L(N,ni): each factor acts on the longest vectors. Johnson et al. 1989, theorem 8.
/// </summary>
internal sealed class VectorFactorization : TensorRule
{
    public override string Name => "vector-factorization";

    protected override IEnumerable<Formula> Rewrite(Formula[] factors) => [InTurn(factors, OnVectors)];

    private static Formula OnVectors(int a, Formula factor, int b) =>
        Tensor(factor, I(checked(a * b))) * L(a * b * factor.Columns, factor.Columns);
}
