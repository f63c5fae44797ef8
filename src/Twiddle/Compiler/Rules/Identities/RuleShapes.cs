namespace Twiddle.Rules;

/// <summary>A rule for I(outer) ⊗ A ⊗ I(inner): loops round one formula.</summary>
internal abstract class LoopRule : Rule
{
    public sealed override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is TensorProduct tensor && tensor.Terms() is [var term]
            ? Rewrite(term.Outer, term.Factor, term.Inner)
            : [];

    /// <summary>The divisors from 2 up to the number itself.</summary>
    protected static IEnumerable<int> Divisors(int n) => n == 1 ? [] : Integers.ProperDivisors(n).Append(n);

    protected abstract IEnumerable<Formula> Rewrite(int outer, Formula body, int inner);
}

/// <summary>A rule for two neighbouring factors of a product.</summary>
internal abstract class NeighbourRule : Rule
{
    public sealed override IEnumerable<Formula> Rewrite(Formula formula) => InProduct(formula, Rewrite);

    /// <summary>Every product that results from replacing two neighbours; none for any other formula.</summary>
    public static IEnumerable<Formula> InProduct(
        Formula formula, Func<Formula, Formula, IEnumerable<Formula>> rewrite) =>
        from i in Enumerable.Range(1, formula is Product ? formula.Operands.Length - 1 : 0)
        from merged in rewrite(formula.Operands[i - 1], formula.Operands[i])
        select Compose([.. formula.Operands[..(i - 1)], merged, .. formula.Operands[(i + 1)..]]);

    protected abstract IEnumerable<Formula> Rewrite(Formula left, Formula right);
}

/// <summary>
/// A rule that reorders the work of a tensor product. That is sound only where every factor has a matrix.
/// </summary>
internal abstract class TensorRule : Rule
{
    public sealed override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is TensorProduct { IsComplexLinear: true } ? Rewrite(formula.Operands) : [];

    /// <summary>Every way to read a formula as A ⊗ B, cutting an identity in two where that helps.</summary>
    public static IEnumerable<(Formula Left, Formula Right)> Halves(Formula formula)
    {
        var factors = formula is TensorProduct ? formula.Operands : [formula];
        for (int i = 0; i < factors.Length; i++)
        {
            if (i > 0)
                yield return (Tensor(factors[..i]), Tensor(factors[i..]));
            foreach (int part in factors[i] is Identity ? Integers.ProperDivisors(factors[i].Rows) : [])
            {
                int rest = factors[i].Rows / part;
                yield return (Tensor([.. factors[..i], I(part)]), Tensor([I(rest), .. factors[(i + 1)..]]));
            }
        }
    }

    /// <summary>
    /// Builds one product from a piece for each factor, given the sizes to its left and right as the
    /// last factor acts first.
    /// </summary>
    protected static Formula InTurn(Formula[] factors, Func<int, Formula, int, Formula> piece)
    {
        int Before(int i) => factors[..i].Aggregate(1, (size, factor) => checked(size * factor.Columns));
        int After(int i) => Tensor(factors[(i + 1)..]).Rows;
        return Compose(factors.Select((factor, i) => piece(Before(i), factor, After(i))));
    }

    protected abstract IEnumerable<Formula> Rewrite(Formula[] factors);
}
