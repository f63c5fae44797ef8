namespace Twiddle.Formulas;

/// <summary>
/// head(m,n): the first m of n entries. I(m,n) does that as a pass stores, and this as the next loads.
/// </summary>
internal sealed class Head : Formula
{
    public Head(int rows, int columns)
        : base(rows, columns) => Require(rows <= columns, "A head cannot be longer than the whole.");

    internal override string Symbol => "head";

    internal override long[] Arguments => [Rows, Columns];

    internal override Formula Definition => new Gather(Columns, 0, new Dimension(Rows, 1));

    public static Formula Of(int rows, int columns) => rows == columns ? I(rows) : new Head(rows, columns);

    internal override Formula Transpose() => I(Columns, Rows);
}
