namespace Twiddle.Rules;

/// <summary>
/// Cooley-Tukey for p processors, where p divides both r and s. Each I(p) ⊗ … is local to a processor, and each L ⊗ I
/// exchanges whole blocks among them. After Johnson et al. 1989, section 4.3:
/// F(rs) = (L(rp,r) ⊗ I(s/p)) · (I(p) ⊗ F(r) ⊗ I(s/p)) · (L(rp,p) ⊗ I(s/p)) · T(rs,s)
///       · (I(p) ⊗ ((I(r/p) ⊗ F(s)) · L(rs/p,r/p))) · (L(sp,p) ⊗ I(r/p)).
/// </summary>
internal sealed class ProcessorForm : BreakdownRule
{
    public override string Name => "processor-form";

    public static Formula Of(int r, int s, int p) => new ParallelTag(
        Tensor(L(r * p, r), I(s / p)) * Tensor(I(p), F(r), I(s / p)) * Tensor(L(r * p, p), I(s / p)) * T(r * s, s)
            * Tensor(I(p), Tensor(I(r / p), F(s)) * L(r * s / p, r / p)) * Tensor(L(s * p, p), I(r / p)),
        p);

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from p in Integers.ProperDivisors(dft.Size)
        from r in Integers.ProperDivisors(dft.Size)
        where r % p == 0 && dft.Size / r % p == 0
        select Of(r, dft.Size / r, p);

    /// <summary>A plan must use no more threads than its options allow, so no search may choose this.</summary>
    protected override IEnumerable<Rewriting> Propose(Dft transform, Site site, PlanningContext context) => [];
}
