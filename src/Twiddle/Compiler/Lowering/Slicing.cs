namespace Twiddle.Lowering;

/// <summary>Some neighbouring entries of a diagonal, which start at a place that changes with the loops.</summary>
internal sealed class DiagonalSlice(Diagonal whole, Index start, int size) : Diagonal(size)
{
    public Diagonal Whole => whole;

    public Index Start => start;

    internal override string Symbol => "slice";

    public override Scalar EntryAt(int index) =>
        throw new InvalidOperationException("A slice has values only inside its loop.");

    private protected override bool HasSameEntries(Formula other) =>
        other is DiagonalSlice slice && whole.Equals(slice.Whole);
}

/// <summary>
/// Takes the loop out of slices(A, a): finds the formula that A applies to the slice that a loop is at.
/// </summary>
internal sealed class Slicing(LoopVariable slice)
{
    private int Count => (int)slice.Count;

    /// <summary>The formula on one slice, or null if the slices are mixed with one another.</summary>
    public Formula? Extract(Formula formula)
    {
        if (formula.Rows % Count != 0 || formula.Columns % Count != 0)
            return null;
        int rows = formula.Rows / Count;
        switch (formula)
        {
            case Identity:
                return I(rows);
            case Scaling scaling:
                return Scale(rows, scaling.Factor);
            case DiagonalSlice outer:
                return new DiagonalSlice(outer.Whole, outer.Start + (Index)slice * rows, rows);
            case Diagonal diagonal:
                return new DiagonalSlice(diagonal, (Index)slice * rows, rows);
            case TensorProduct:
                return Extract(formula.Operands[0]) is { } first ? Tensor([first, .. formula.Operands[1..]]) : null;
            case SlicesTag finer when finer.Count % Count == 0:
                return Extract(finer.Operand) is { } inner ? new SlicesTag(inner, finer.Count / Count) : null;
            case KernelTag { Loop: > 1 } kernel when rows % kernel.Loop == 0:
                return Extract(kernel.Operand) is { } body && !NeedsEntries(body, kernel.Loop)
                    ? kernel.WithOperands([body])
                    : null;
            case Product or Conjugated or SplitTag or PassTag:
                var operands = Array.ConvertAll(formula.Operands, operand => Extract(operand)!);
                return Array.Exists(operands, operand => operand is null) ? null : formula.WithOperands(operands);
            default:
                return null;
        }
    }

    /// <summary>Whether a kernel would take a slice's entries for constants, and not read them from a table.</summary>
    private static bool NeedsEntries(Formula body, int loop)
    {
        static bool HasSlice(Formula formula) => formula is DiagonalSlice || Array.Exists(formula.Operands, HasSlice);
        return new KernelLoop(loop, new LoopVariable(loop)).Extract(body) is { } kernel && HasSlice(kernel);
    }
}
