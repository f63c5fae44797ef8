using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>A * B * …: the rightmost factor acts first.</summary>
internal sealed class Product : Formula
{
    public Product(params Formula[] factors)
        : base(factors[0].Rows, factors[^1].Columns, Associative.Flatten<Product>(factors))
    {
        for (int i = 1; i < factors.Length; i++)
        {
            if (factors[i - 1].Columns != factors[i].Rows)
                throw new ArgumentException(Misfit(factors[i - 1], factors[i]));
        }
    }

    internal override string Symbol => "*";

    public static string Misfit(Formula left, Formula right) =>
        $"The left factor takes {left.Columns} values, but the right one gives {right.Rows}.";

    internal override Complex[] Apply(Complex[] input)
    {
        for (int i = Operands.Length - 1; i >= 0; i--)
            input = Operands[i].Apply(input);
        return input;
    }

    internal override Formula Transpose() =>
        new Product([.. Enumerable.Reverse(Operands).Select(factor => factor.Transpose())]);

    internal override Formula WithOperands(Formula[] operands) => Notation.Compose(operands);
}
