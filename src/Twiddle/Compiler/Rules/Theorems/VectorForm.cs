namespace Twiddle.Rules;

/// <summary>
/// F(rs) = (F(r) ⊗ I(s)) · T(rs,s) · L(rs,r) · (F(s) ⊗ I(r)): every small transform acts on whole vectors.
/// Johnson et al. 1989, section 5.1.
/// </summary>
internal sealed class VectorForm : BreakdownRule
{
    public override string Name => "vector-form";

    public static Formula Of(int r, int s) => Tensor(F(r), I(s)) * T(r * s, s) * L(r * s, r) * Tensor(F(s), I(r));

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from r in Integers.ProperDivisors(dft.Size) select Of(r, dft.Size / r);
}
