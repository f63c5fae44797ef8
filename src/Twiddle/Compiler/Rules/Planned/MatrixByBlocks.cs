using Twiddle.Lowering;

namespace Twiddle.Rules;

/// <summary>
/// A matrix is cut in two until its blocks fit kernels:
/// [A; B] = (A ⊕ B) · ([1; 1] ⊗ I), and [A B] = ([1 1] ⊗ I) · (A ⊕ B).
/// </summary>
internal sealed class MatrixByBlocks : Rule
{
    public override string Name => "matrix-by-blocks";

    public static bool IsLarge(MatrixLiteral matrix) => Math.Max(matrix.Rows, matrix.Columns) > Lowerer.LargestKernel;

    public override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is MatrixLiteral matrix && IsLarge(matrix) ? [Block(matrix, 0, matrix.Rows, 0, matrix.Columns)] : [];

    private static Formula Block(MatrixLiteral matrix, int top, int rows, int left, int columns)
    {
        if (Math.Max(rows, columns) <= Lowerer.LargestKernel)
            return MatrixLiteral.Of(rows, columns, (row, column) => matrix[top + row, left + column]);
        if (rows >= columns)
        {
            var upper = Block(matrix, top, rows / 2, left, columns);
            var lower = Block(matrix, top + rows / 2, rows - rows / 2, left, columns);
            return Sum(upper, lower) * Tensor(new MatrixLiteral([1], [1]), I(columns));
        }
        var first = Block(matrix, top, rows, left, columns / 2);
        var second = Block(matrix, top, rows, left + columns / 2, columns - columns / 2);
        return Tensor(new MatrixLiteral([[1, 1]]), I(rows)) * Sum(first, second);
    }
}
