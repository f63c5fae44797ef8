using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>conj(A): the matrix with every entry conjugated. conj(F(n)) is the unscaled inverse DFT.</summary>
internal sealed class Conjugated(Formula operand) : Formula(operand.Rows, operand.Columns, operand)
{
    public Formula Operand => Operands[0];

    internal override string Symbol => "conj";

    internal override Complex[] Apply(Complex[] input) =>
        Array.ConvertAll(Operand.Apply(Array.ConvertAll(input, Complex.Conjugate)), Complex.Conjugate);

    internal override Formula Transpose() => new Conjugated(Operand.Transpose());

    internal override Formula WithOperands(Formula[] operands) => Notation.Conj(operands[0]);
}
