namespace Twiddle.Rules;

/// <summary>
/// Many transforms at once, with the loop over them inside every pass of Stockham's algorithm:
/// I(a) ⊗ F(N) ⊗ I(b) = Π (I(a) ⊗ factor ⊗ I(b)). Swarztrauber 1984, section 6, method A.
/// </summary>
internal sealed class MethodA : LoopRule
{
    public override string Name => "method-a";

    protected override IEnumerable<Formula> Rewrite(int outer, Formula body, int inner) =>
        from algorithm in new Stockham().Rewrite(body) select TensorDistribution.Of(outer, algorithm, inner);
}
