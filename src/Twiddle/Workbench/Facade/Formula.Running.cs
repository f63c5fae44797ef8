using System.Numerics;

namespace Twiddle;

public abstract partial class Formula
{
    /// <summary>
    /// The number of entries in each operand that the formula takes: for <c>operand(k,n)</c>, n is at index k.
    /// </summary>
    /// <exception cref="ArgumentException">An operand's number is left out, or is used with two sizes.</exception>
    public IReadOnlyList<int> ListOperandLengths() =>
        Array.ConvertAll(OperandDiagonal.ListOf(this), operand => operand.Rows);

    /// <summary>
    /// Compiles the formula, DFT or not. Transforms of more than 64 points in it are broken down by the planner.
    /// </summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">The formula is past a limit of the compiler.</exception>
    public CompiledFormula<T> Compile<T>()
        where T : unmanaged, IFloatingPointIeee754<T> => new(this);

    /// <summary>Applies a formula that has <c>operand(k,n)</c> in it by its definition, slowly and plainly.</summary>
    /// <param name="input">A vector of <see cref="Columns"/> values.</param>
    /// <param name="operands">The entries of each operand, in the order of their numbers.</param>
    /// <exception cref="ArgumentException">A length or the number of operands is wrong.</exception>
    public Complex[] Evaluate(ReadOnlySpan<Complex> input, params ReadOnlySpan<ReadOnlyMemory<Complex>> operands) =>
        OperandDiagonal.Bind(this, operands).Evaluate(input);
}
