namespace Twiddle.Rules;

/// <summary>
/// A1 ⊗ … ⊗ At = Π (I(a) ⊗ L(nb,n)) · (I(ab) ⊗ Ai) · (I(a) ⊗ L(nb,b)): each factor acts on neighbours, and data move
/// only within blocks. Johnson et al. 1989, theorem 6, which first has the loop I(a) outside all three.
/// </summary>
internal sealed class LocalFactorization : TensorRule
{
    public override string Name => "local-factorization";

    protected override IEnumerable<Formula> Rewrite(Formula[] factors) =>
    [
        InTurn(factors, (a, factor, b) => Tensor(I(a), OnNeighbours(factor, b))),
        InTurn(factors, (a, factor, b) => TensorDistribution.Of(a, OnNeighbours(factor, b), 1)),
    ];

    private static Formula OnNeighbours(Formula factor, int b) => Commutation.Of(factor, I(b));
}
