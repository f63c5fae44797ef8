using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>A matrix that only moves data: each output is one input, or zero.</summary>
internal abstract class Selection(long rows, long columns) : Formula(rows, columns)
{
    /// <summary>
    /// The same selection as strides, where it has that form.
    /// Strides fold into loops; anything else needs an index table.
    /// </summary>
    public virtual Gather? Strided => null;

    /// <summary>The input that an output takes, or -1 for a zero.</summary>
    public abstract int SourceOf(int row);

    internal override Complex[] Apply(Complex[] input)
    {
        var output = new Complex[Rows];
        for (int row = 0; row < Rows; row++)
        {
            int source = SourceOf(row);
            output[row] = source >= 0 ? input[source] : Complex.Zero;
        }
        return output;
    }
}

/// <summary>A selection that takes every input once. Its transpose is its inverse.</summary>
internal abstract class Permutation(long size) : Selection(size, size)
{
    private Permutation? inverse;

    public Permutation Inverse => inverse ??= Invert();

    internal sealed override Formula Transpose() => Inverse;

    /// <summary>
    /// The product of some radices. It is 0, which no formula accepts, if there is none or one is below 1.
    /// </summary>
    private protected static long SizeOfDigits(int[] radices) =>
        radices.Length > 0 && Array.TrueForAll(radices, radix => radix > 0) ? Integers.ProductOf(radices) : 0;

    private protected virtual Permutation Invert() => new InversePermutation(this);
}

/// <summary>P': the inverse of a permutation that has no name for its inverse.</summary>
internal sealed class InversePermutation(Permutation original) : Permutation(original.Rows)
{
    private int[]? sources;

    public Permutation Original => original;

    internal override string Symbol => original.Symbol + "'";

    internal override long[] Arguments => original.Arguments;

    public override int SourceOf(int row)
    {
        if (sources is null)
        {
            int[] table = new int[Rows];
            for (int i = 0; i < Rows; i++)
                table[original.SourceOf(i)] = i;
            sources = table;
        }
        return sources[row];
    }

    private protected override Permutation Invert() => original;
}

/// <summary>I(m,n): keeps the first m of n entries, or pads them with zeros to m.</summary>
internal sealed class Resize(int rows, int columns) : Selection(rows, columns)
{
    internal override string Symbol => "I";

    internal override long[] Arguments => [Rows, Columns];

    public override int SourceOf(int row) => row < Columns ? row : -1;

    internal override Formula Transpose() => new Resize(Columns, Rows);
}
