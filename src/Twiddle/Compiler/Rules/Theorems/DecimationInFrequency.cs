namespace Twiddle.Rules;

/// <summary>
/// F(rs) = L(rs,s) · (I(r) ⊗ F(s)) · T(rs,s) · (F(r) ⊗ I(s)): the transpose of decimation in time.
/// Johnson et al. 1989, section 5.1.
/// </summary>
internal sealed class DecimationInFrequency : BreakdownRule
{
    public override string Name => "decimation-in-frequency";

    public static Formula Of(int r, int s) => L(r * s, s) * Tensor(I(r), F(s)) * T(r * s, s) * Tensor(F(r), I(s));

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from r in Integers.ProperDivisors(dft.Size) select Of(r, dft.Size / r);
}
