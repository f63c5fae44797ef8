namespace Twiddle.Rules;

/// <summary>
/// Cuts long vectors into registers of v entries: A ⊗ I(rv) = (L(nr,n) ⊗ I(v)) · (I(r) ⊗ A ⊗ I(v)) · (L(nr,r) ⊗ I(v)).
/// Johnson et al. 1989, section 4.4.
/// </summary>
internal sealed class VectorSegments : LoopRule
{
    public override string Name => "vector-segments";

    public static Formula Of(Formula body, int r, int v) => TensorDistribution.Of(1, Commutation.Of(body, I(r)), v);

    protected override IEnumerable<Formula> Rewrite(int outer, Formula body, int inner) =>
        from v in Integers.ProperDivisors(inner) select Tensor(I(outer), Of(body, inner / v, v));
}
