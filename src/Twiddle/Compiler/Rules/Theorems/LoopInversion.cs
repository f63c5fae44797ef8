namespace Twiddle.Rules;

/// <summary>
/// I(a) ⊗ A ⊗ I(b) is two loops round A. Where a > b, nesting them the other way makes the inner loop the longer one.
/// Swarztrauber 1984, section 3.
/// </summary>
internal sealed class LoopInversion : LoopRule
{
    public override string Name => "loop-inversion";

    protected override IEnumerable<Formula> Rewrite(int outer, Formula body, int inner) =>
        outer > inner && inner > 1 && body is Transform or MatrixLiteral or KernelTag
            ? [new InvertedTag(Tensor(I(outer), body, I(inner)))]
            : [];
}
