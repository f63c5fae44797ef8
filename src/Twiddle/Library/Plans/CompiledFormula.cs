using System.Numerics;
using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle;

/// <summary>
/// A formula compiled to vector code. It can be shared between threads. Its <c>Apply</c> is in
/// <see cref="PlanExtensions"/>.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class CompiledFormula<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly OperandDiagonal[] operands;

    internal CompiledFormula(Formula formula)
    {
        operands = OperandDiagonal.ListOf(formula);
        var source = new CallerArray(DataLayout.Complex, formula.Columns);
        var result = new CallerArray(DataLayout.Complex, formula.Rows);
        Direction = new(() => formula, source, result, Target.Of<T>());
        _ = Direction.Executable;
    }

    /// <summary>The formula that was compiled.</summary>
    public Formula Formula => Direction.Formula;

    internal Direction Direction { get; }

    /// <summary>The text of <see cref="Formula"/>.</summary>
    public override string ToString() => Formula.ToString();

    /// <summary>
    /// Applies a formula that has no operands to spans in which each imaginary part follows its real part. They may
    /// start at the same place.
    /// </summary>
    /// <exception cref="ArgumentException">A length is wrong, or the spans partly overlap.</exception>
    public void Apply(ReadOnlySpan<T> input, Span<T> output)
    {
        OperandDiagonal.Check<T>(operands, []);
        Direction.RunOnScalars(input, output);
    }

    internal unsafe void RunWithOperands<TComplex>(
        ReadOnlySpan<TComplex> input, Span<TComplex> output, ReadOnlySpan<ReadOnlyMemory<TComplex>> values)
        where TComplex : unmanaged
    {
        OperandDiagonal.Check(operands, values);
        Direction.CheckLength(input.Length, Direction.Source, nameof(input), subject: "formula");
        Direction.CheckLength(output.Length, Direction.Result, nameof(output), subject: "formula");
        byte** starts = stackalloc byte*[OperandDiagonal.MostOperands];
        PinAndRun(input, output, values, starts, pinned: 0);
    }

    /// <summary>Each level of the recursion pins one more operand.</summary>
    private unsafe void PinAndRun<TComplex>(
        ReadOnlySpan<TComplex> input,
        Span<TComplex> output,
        ReadOnlySpan<ReadOnlyMemory<TComplex>> values,
        byte** starts,
        int pinned)
        where TComplex : unmanaged
    {
        if (pinned == values.Length)
        {
            Direction.RunWithOperands(input, output, starts);
            return;
        }
        var operand = values[pinned].Span;
        fixed (TComplex* start = operand, result = output)
        {
            long elementBytes = sizeof(TComplex);
            if (Direction.Overlap(start, operand.Length * elementBytes, result, output.Length * elementBytes))
                throw new ArgumentException($"Operand {pinned} overlaps the output.", nameof(output));
            starts[pinned] = (byte*)start;
            PinAndRun(input, output, values, starts, pinned + 1);
        }
    }
}
