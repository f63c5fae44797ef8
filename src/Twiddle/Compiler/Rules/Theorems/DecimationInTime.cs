namespace Twiddle.Rules;

/// <summary>F(rs) = (F(r) ⊗ I(s)) · T(rs,s) · (I(r) ⊗ F(s)) · L(rs,r). Johnson et al. 1989, theorem 10.</summary>
internal sealed class DecimationInTime : BreakdownRule
{
    public override string Name => "decimation-in-time";

    public static Formula Of(int r, int s) => Tensor(F(r), I(s)) * T(r * s, s) * Tensor(I(r), F(s)) * L(r * s, r);

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from r in Integers.ProperDivisors(dft.Size) select Of(r, dft.Size / r);
}
