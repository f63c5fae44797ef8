namespace Twiddle.Rules;

/// <summary>
/// I ⊗ AB ⊗ I = (I ⊗ A ⊗ I) · (I ⊗ B ⊗ I): the multiplication rule, read backwards. Johnson et al. 1989, theorem 1.
/// </summary>
internal sealed class TensorDistribution : LoopRule
{
    public override string Name => "tensor-distribution";

    public static Formula Of(int outer, Formula body, int inner) =>
        Compose((body is Product ? body.Operands : [body]).Select(factor => Tensor(I(outer), factor, I(inner))));

    protected override IEnumerable<Formula> Rewrite(int outer, Formula body, int inner) =>
        body is Product ? [Of(outer, body, inner)] : [];
}
