namespace Twiddle.Formulas;

/// <summary>
/// A permutation that reorders or reverses the digits of an index, and so is only a change of strides.
/// </summary>
internal abstract class DigitPermutation(long size) : Permutation(size)
{
    private Gather? strided;

    public sealed override Gather Strided => strided ??= ToGather();

    public sealed override int SourceOf(int row) => Strided.SourceOf(row);

    private protected abstract Gather ToGather();
}

/// <summary>L(N,s): y[i·N/s + j] = x[j·s + i]. It reads at stride s.</summary>
internal sealed class StridePermutation : DigitPermutation
{
    public StridePermutation(int size, int stride)
        : base(size)
    {
        if (stride < 1 || size % stride != 0)
            throw new ArgumentException($"The stride {stride} does not divide {size}.");
        Stride = stride;
    }

    public int Stride { get; }

    internal override string Symbol => "L";

    internal override long[] Arguments => [Rows, Stride];

    private protected override Gather ToGather() => new(Rows, 0, new(Stride, 1), new(Rows / Stride, Stride));

    private protected override Permutation Invert() => new StridePermutation(Rows, Rows / Stride);
}

/// <summary>R(n1,…,nt): the output's slowest digit, of radix n1, is the input's fastest.</summary>
internal sealed class DigitReversal(int[] radices) : DigitPermutation(SizeOfDigits(radices))
{
    public IReadOnlyList<int> Radices => radices;

    internal override string Symbol => "R";

    internal override long[] Arguments => Array.ConvertAll(radices, radix => (long)radix);

    private protected override Gather ToGather()
    {
        var dimensions = new Dimension[radices.Length];
        int stride = 1;
        for (int i = 0; i < radices.Length; i++)
        {
            dimensions[i] = new(radices[i], stride);
            stride *= radices[i];
        }
        return new(Rows, 0, dimensions);
    }

    private protected override Permutation Invert() => new DigitReversal([.. Enumerable.Reverse(radices)]);
}

/// <summary>J(n): y[k] = x[n - 1 - k].</summary>
internal sealed class Reversal(int size) : DigitPermutation(size)
{
    internal override string Symbol => "J";

    internal override long[] Arguments => [Rows];

    private protected override Gather ToGather() => new(Rows, Rows - 1, new Dimension(Rows, -1));

    private protected override Permutation Invert() => this;
}
