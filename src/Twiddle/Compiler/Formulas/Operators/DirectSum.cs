using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>A ⊕ B ⊕ …: each block acts on its own run of the input.</summary>
internal sealed class DirectSum(params Formula[] blocks) : Formula(
    blocks.Sum(block => (long)block.Rows),
    blocks.Sum(block => (long)block.Columns),
    Associative.Flatten<DirectSum>(blocks))
{
    internal override string Symbol => "⊕";

    /// <summary>Applies the sum to values of any kind, given how a block applies to them.</summary>
    public TValue[] Apply<TValue>(TValue[] input, Func<Formula, TValue[], TValue[]> apply)
    {
        var output = new List<TValue>(Rows);
        int start = 0;
        foreach (var block in Operands)
        {
            output.AddRange(apply(block, input[start..(start + block.Columns)]));
            start += block.Columns;
        }
        return [.. output];
    }

    internal override Complex[] Apply(Complex[] input) => Apply(input, (block, part) => block.Apply(part));

    internal override Formula Transpose() => new DirectSum(Array.ConvertAll(Operands, block => block.Transpose()));

    internal override Formula WithOperands(Formula[] operands) => Notation.Sum(operands);
}
