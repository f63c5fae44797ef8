using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>A ⊗ B ⊗ …: the last factor's index runs fastest.</summary>
internal sealed class TensorProduct(params Formula[] factors) : Formula(
    Integers.ProductOf(Array.ConvertAll(factors, factor => factor.Rows)),
    Integers.ProductOf(Array.ConvertAll(factors, factor => factor.Columns)),
    Associative.Flatten<TensorProduct>(factors))
{
    internal override string Symbol => "⊗";

    /// <summary>
    /// The terms I(outer) ⊗ factor ⊗ I(inner) whose product this is, in the order in which they act: last factor first.
    /// </summary>
    public List<TensorTerm> Terms()
    {
        var terms = new List<TensorTerm>();
        int outer = Columns;
        int inner = 1;
        for (int i = Operands.Length - 1; i >= 0; i--)
        {
            var factor = Operands[i];
            outer /= factor.Columns;
            if (factor is not Identity)
                terms.Add(new(outer, factor, inner));
            inner *= factor.Rows;
        }
        return terms;
    }

    internal override Complex[] Apply(Complex[] input)
    {
        input = [.. input];
        foreach (var term in Terms())
            input = term.Apply(input, term.Factor.Apply);
        return input;
    }

    internal override Formula Transpose() =>
        new TensorProduct(Array.ConvertAll(Operands, factor => factor.Transpose()));

    internal override Formula WithOperands(Formula[] operands) => Notation.Tensor(operands);
}

/// <summary>I(Outer) ⊗ Factor ⊗ I(Inner).</summary>
internal sealed record TensorTerm(int Outer, Formula Factor, int Inner)
{
    public Formula ToFormula() => Notation.Tensor(Notation.I(Outer), Factor, Notation.I(Inner));

    /// <summary>Applies the term to values of any kind, given how its factor applies to them.</summary>
    public TValue[] Apply<TValue>(TValue[] input, Func<TValue[], TValue[]> factor)
    {
        var output = new TValue[checked(Outer * Factor.Rows * Inner)];
        for (int a = 0; a < Outer; a++)
        {
            for (int b = 0; b < Inner; b++)
            {
                var line = new TValue[Factor.Columns];
                for (int j = 0; j < line.Length; j++)
                    line[j] = input[(a * Factor.Columns + j) * Inner + b];
                line = factor(line);
                for (int k = 0; k < line.Length; k++)
                    output[(a * Factor.Rows + k) * Inner + b] = line[k];
            }
        }
        return output;
    }
}
