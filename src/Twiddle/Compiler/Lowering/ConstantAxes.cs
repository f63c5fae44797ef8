namespace Twiddle.Lowering;

/// <summary>The axes of the complex plane that some numbers have parts along.</summary>
[Flags]
internal enum Axes
{
    None = 0,
    Real = 1,
    Imaginary = 2,
    Both = Real | Imaginary,
}

/// <summary>
/// Finds constants that are all real or all imaginary: those take half the multiplications, and no additions.
/// </summary>
internal static class ConstantAxes
{
    /// <summary>The axes of a product of factors, over every turn of the loops.</summary>
    public static Axes Of(Factor[] factors)
    {
        bool isImaginary = false;
        foreach (var factor in factors)
        {
            var axes = Of(factor.Diagonal, factor.Position);
            if (axes == Axes.Both)
                return axes;
            isImaginary ^= axes == Axes.Imaginary;
        }
        return isImaginary ? Axes.Imaginary : Axes.Real;
    }

    /// <summary>Whether a formula is a matrix or a diagonal that is written with real entries only.</summary>
    public static bool HasRealEntries(Formula formula)
    {
        if (formula is Diagonal diagonal)
            return !Of(diagonal, new LoopVariable(diagonal.Rows)).HasFlag(Axes.Imaginary);
        if (formula is not MatrixLiteral matrix)
            return false;
        bool IsReal(int row) =>
            Enumerable.Range(0, matrix.Columns).All(column => matrix[row, column].Value.Imaginary == 0);
        return Enumerable.Range(0, matrix.Rows).All(IsReal);
    }

    /// <summary>Twiddles and filters are complex, and dear to compute, so they are not looked at.</summary>
    private static Axes Of(Diagonal diagonal, Index position)
    {
        if (diagonal is not (DiagonalLiteral or RowSumDiagonal))
            return Axes.Both;
        if (position.LookedUp.IsConstant)
            return Scan(diagonal, position.Constant, position.Terms);
        return Scan(diagonal, 0, [new(new LoopVariable(diagonal.Rows), 1)]);
    }

    private static Axes Scan(Diagonal diagonal, long start, ReadOnlySpan<IndexTerm> loops)
    {
        if (loops.IsEmpty)
        {
            var entry = diagonal.ValueAt((int)start);
            return (entry.Real == 0 ? Axes.None : Axes.Real) | (entry.Imaginary == 0 ? Axes.None : Axes.Imaginary);
        }
        var axes = Axes.None;
        for (long turn = 0; turn < loops[0].Atom.Count && axes != Axes.Both; turn++)
            axes |= Scan(diagonal, start + turn * loops[0].Stride, loops[1..]);
        return axes;
    }
}
