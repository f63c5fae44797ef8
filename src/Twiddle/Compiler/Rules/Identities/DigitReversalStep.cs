namespace Twiddle.Rules;

/// <summary>R(n1,n2,…) = (I(n1) ⊗ R(n2,…)) · L(N,n1). Johnson et al. 1989, theorem 11.</summary>
internal sealed class DigitReversalStep : Rule
{
    public override string Name => "digit-reversal";

    public override IEnumerable<Formula> Rewrite(Formula formula)
    {
        if (formula is not DigitReversal { Radices.Count: > 1 } reversal)
            return [];
        int[] radices = [.. reversal.Radices];
        return [Tensor(I(radices[0]), R(radices[1..])) * L(formula.Rows, radices[0])];
    }
}
