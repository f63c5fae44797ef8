namespace Twiddle.Rules;

/// <summary>R(n1,n2,…) = (I(n1) ⊗ R(n2,…)) · L(N,n1). Johnson et al. 1989, theorem 11.</summary>
internal sealed class DigitReversalStep : Rule
{
    public override string Name => "digit-reversal";

    public override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is DigitReversal { Radices: [var first, _, ..] radices } ? [Tensor(I(first), R([.. radices.Skip(1)])) * L(formula.Rows, first)] : [];
}
