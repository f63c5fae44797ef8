namespace Twiddle.Rules;

/// <summary>
/// A1 ⊗ … ⊗ At = Π (I ⊗ R(n,b,m)) · (I(N/n) ⊗ Ai), where m is the size of the factor before Ai: theorem 6 with the two
/// permutations between its passes merged into one exchange of two digits. Johnson et al. 1989, equation 16. The paper
/// exchanges neighbouring digits, but the b entries of the later factors lie between the two.
/// </summary>
internal sealed class ExchangeFactorization : TensorRule
{
    public override string Name => "exchange-factorization";

    protected override IEnumerable<Formula> Rewrite(Formula[] factors)
    {
        var passes = new List<Formula>();
        int outer = 1;
        int previous = 1;
        foreach (var (i, factor) in factors.Index())
        {
            int later = Tensor(factors[(i + 1)..]).Rows;
            passes.Add(Tensor(I(outer), Reversed(factor.Rows, later, previous)));
            outer *= previous;
            passes.Add(Tensor(I(outer), I(later), factor));
            previous = factor.Columns;
        }
        return [Compose(passes)];
    }

    private static Formula Reversed(params int[] digits) => Array.FindAll(digits, radix => radix > 1) switch
    {
        [] => I(1),
        [var slow, var fast] => L(checked(slow * fast), slow),
        var radices => R(radices),
    };
}
