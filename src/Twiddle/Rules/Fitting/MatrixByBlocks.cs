namespace Twiddle.Rules.Fitting;

/// <summary>
/// A matrix too large for one kernel, cut in two: [A; B] = (A ⊕ B) · ([1; 1] ⊗ I), and [A B] = ([1 1] ⊗ I) · (A ⊕ B).
/// </summary>
internal static class MatrixByBlocks
{
    public static Formula Of(MatrixLiteral matrix, int largest)
    {
        Formula Block(int top, int rows, int left, int columns) =>
            Math.Max(rows, columns) <= largest ? MatrixLiteral.Of(rows, columns, (row, column) => matrix[top + row, left + column])
            : rows >= columns
                ? Sum(Block(top, rows / 2, left, columns), Block(top + rows / 2, rows - rows / 2, left, columns)) * Tensor(new MatrixLiteral([1], [1]), I(columns))
                : Tensor(new MatrixLiteral([[1, 1]]), I(rows)) * Sum(Block(top, rows, left, columns / 2), Block(top, rows, left + columns / 2, columns - columns / 2));

        return Block(0, matrix.Rows, 0, matrix.Columns);
    }
}
