using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>
/// The last work of a job on each entry, which a store does. It gives reals and is not linear, so no factor may follow
/// it but a sum after a square, no rule may move it, and formula text does not have it.
/// </summary>
internal abstract class StoreOperator(int size) : Formula(size, size)
{
    internal sealed override bool IsComplexLinear => false;

    internal sealed override Formula Transpose() => throw new InvalidOperationException($"{Symbol} has no transpose.");
}

/// <summary>abs2(n): the squared magnitude of each entry.</summary>
internal sealed class SquaredMagnitude(int size) : StoreOperator(size)
{
    internal override string Symbol => "abs2";

    internal override long[] Arguments => [Rows];

    internal override Complex[] Apply(Complex[] input) =>
        Array.ConvertAll(input, value => value * Complex.Conjugate(value));
}

/// <summary>
/// plus(k,n): each real entry plus that of the caller's operand k. A running sum goes back and forth between two
/// arrays. Adding to the output itself would count twice the bins that a real transform stores twice.
/// </summary>
internal sealed class Accumulation(int number, int size) : StoreOperator(size)
{
    public OperandDiagonal Sums { get; } = new(number, size, isReal: true);

    internal override string Symbol => "plus";

    internal override long[] Arguments => Sums.Arguments;

    internal override Complex[] Apply(Complex[] input) =>
        throw new InvalidOperationException($"{this} has no value until its operand is supplied.");
}
