namespace Twiddle.Rules;

/// <summary>
/// F(rs) = L(rs,r) · (I(s) ⊗ F(r)) · L(rs,s) · T(rs,s) · (I(r) ⊗ F(s)) · L(rs,r):
/// every small transform has a block of its own. Johnson et al. 1989, section 5.1.
/// </summary>
internal sealed class ParallelForm : BreakdownRule
{
    public override string Name => "parallel-form";

    public static Formula Of(int r, int s) =>
        L(r * s, r) * Tensor(I(s), F(r)) * L(r * s, s) * T(r * s, s) * Tensor(I(r), F(s)) * L(r * s, r);

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from r in Integers.ProperDivisors(dft.Size) select Of(r, dft.Size / r);
}
