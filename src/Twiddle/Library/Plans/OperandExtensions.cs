using System.Numerics;

namespace Twiddle;

/// <summary>Runs a compiled formula that has <c>operand(k,n)</c> in it.</summary>
public static class OperandExtensions
{
    /// <summary>
    /// Applies the formula, with the entries of <c>operand(0,n)</c>, <c>operand(1,m)</c> and so on in that order. The
    /// input and the output may start at the same place. The operands are read where they lie, and must not overlap the
    /// output.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length or the number of operands is wrong, or spans overlap. Nothing is written.
    /// </exception>
    public static void Apply(
        this CompiledFormula<double> formula,
        ReadOnlySpan<Complex> input,
        Span<Complex> output,
        params ReadOnlySpan<ReadOnlyMemory<Complex>> operands)
    {
        ArgumentNullException.ThrowIfNull(formula);
        formula.RunWithOperands(input, output, operands);
    }

    /// <summary>
    /// Applies the formula, with the entries of <c>operand(0,n)</c>, <c>operand(1,m)</c> and so on in that order. The
    /// input and the output may start at the same place. The operands are read where they lie, and must not overlap the
    /// output.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length or the number of operands is wrong, or spans overlap. Nothing is written.
    /// </exception>
    public static void Apply(
        this CompiledFormula<float> formula,
        ReadOnlySpan<ComplexF> input,
        Span<ComplexF> output,
        params ReadOnlySpan<ReadOnlyMemory<ComplexF>> operands)
    {
        ArgumentNullException.ThrowIfNull(formula);
        formula.RunWithOperands(input, output, operands);
    }
}
