namespace Twiddle.Rules;

/// <summary>
/// Runs v turns of a loop in the lanes of one register: I(rv) ⊗ A = I(r) ⊗ (L(vn,v) · (A ⊗ I(v)) · L(vn,n)).
/// The commutation theorem of Johnson et al. 1989, applied to v copies at a time.
/// </summary>
internal sealed class VectorLoop : LoopRule
{
    public override string Name => "vector-loop";

    protected override IEnumerable<Formula> Rewrite(int outer, Formula body, int inner) =>
        from v in Divisors(inner == 1 ? outer : 1) select Tensor(I(outer / v), Commutation.Of(I(v), body));
}
