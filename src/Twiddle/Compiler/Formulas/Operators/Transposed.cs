namespace Twiddle.Formulas;

/// <summary>A': the plain transpose, without conjugation.</summary>
internal sealed class Transposed : Formula
{
    private Formula? definition;

    private Transposed(Formula operand)
        : base(operand.Columns, operand.Rows, operand) =>
        Require(operand.IsComplexLinear, "A formula with real transforms in it has no transpose.");

    public Formula Operand => Operands[0];

    internal override string Symbol => "'";

    internal override Formula Definition => definition ??= Operand.Transpose();

    /// <summary>The transpose as it is written. That of a permutation without a named inverse is a primitive.</summary>
    public static Formula Of(Formula operand) =>
        operand is Permutation { Inverse: InversePermutation inverse } ? inverse : new Transposed(operand);

    internal override Formula Transpose() => Operand;

    internal override Formula WithOperands(Formula[] operands) => Of(operands[0]);
}
