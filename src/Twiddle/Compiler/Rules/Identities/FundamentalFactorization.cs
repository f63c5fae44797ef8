namespace Twiddle.Rules;

/// <summary>A1 ⊗ … ⊗ At = Π (I(a) ⊗ Ai ⊗ I(b)). Johnson et al. 1989, theorem 5.</summary>
internal sealed class FundamentalFactorization : TensorRule
{
    public override string Name => "fundamental-factorization";

    protected override IEnumerable<Formula> Rewrite(Formula[] factors) =>
        factors.Count(factor => factor is not Identity) < 2
            ? []
            : [InTurn(factors, (a, factor, b) => Tensor(I(a), factor, I(b)))];
}
