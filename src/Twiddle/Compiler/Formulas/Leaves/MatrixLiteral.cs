using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>matrix([1,1],[1,-1]): entries row by row. It need not be square.</summary>
internal sealed class MatrixLiteral : Formula
{
    private readonly Scalar[][] entries;

    public MatrixLiteral(params Scalar[][] entries)
        : base(entries.Length, entries.Length == 0 ? 0 : entries[0].Length)
    {
        Require(
            Array.TrueForAll(entries, row => row.Length == Columns),
            "The rows of a matrix must all have the same length.");
        this.entries = entries;
    }

    internal override string Symbol => "matrix";

    public Scalar this[int row, int column] => entries[row][column];

    public static MatrixLiteral Of(int rows, int columns, Func<int, int, Scalar> entry)
    {
        var entries = new Scalar[rows][];
        for (int row = 0; row < rows; row++)
        {
            entries[row] = new Scalar[columns];
            for (int column = 0; column < columns; column++)
                entries[row][column] = entry(row, column);
        }
        return new(entries);
    }

    internal override Complex[] Apply(Complex[] input)
    {
        var output = new Complex[Rows];
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
                output[row] += entries[row][column].Value * input[column];
        }
        return output;
    }

    internal override Formula Transpose() => Of(Columns, Rows, (row, column) => entries[column][row]);

    private protected override bool HasSameEntries(Formula other) =>
        other.Rows == Rows
        && entries.Zip(((MatrixLiteral)other).entries).All(rows => rows.First.AsSpan().SequenceEqual(rows.Second));
}
