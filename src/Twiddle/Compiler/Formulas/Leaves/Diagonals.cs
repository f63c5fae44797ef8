using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>A diagonal matrix.</summary>
internal abstract class Diagonal(long size, params Formula[] operands) : Formula(size, size, operands)
{
    /// <summary>An entry, exactly.</summary>
    public abstract Scalar EntryAt(int index);

    /// <summary>An entry in double.</summary>
    public virtual Complex ValueAt(int index) => EntryAt(index).Value;

    /// <summary>Evenly spaced entries in double, for a table.</summary>
    public virtual void Write(int start, int stride, Span<Complex> values)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = ValueAt(start + i * stride);
    }

    /// <summary>An entry in twice the precision of a double.</summary>
    public virtual (DoubleDouble Real, DoubleDouble Imaginary) PreciseAt(int index) => EntryAt(index).Precise;

    internal override Complex[] Apply(Complex[] input)
    {
        var output = new Complex[Rows];
        for (int i = 0; i < Rows; i++)
            output[i] = ValueAt(i) * input[i];
        return output;
    }

    internal sealed override Formula Transpose() => this;
}

/// <summary>diag(1, -i, w(8,3), 0.5).</summary>
internal sealed class DiagonalLiteral(params Scalar[] entries) : Diagonal(entries.Length)
{
    public Scalar[] Entries => entries;

    internal override string Symbol => "diag";

    public override Scalar EntryAt(int index) => entries[index];

    private protected override bool HasSameEntries(Formula other) =>
        entries.AsSpan().SequenceEqual(((DiagonalLiteral)other).Entries);
}

/// <summary>scale(n,c): c times I(n).</summary>
internal sealed class Scaling(int size, Scalar factor) : Diagonal(size)
{
    public Scalar Factor => factor;

    internal override string Symbol => "scale";

    internal override long[] Arguments => [Rows];

    public override Scalar EntryAt(int index) => factor;

    private protected override bool HasSameEntries(Formula other) => factor.Equals(((Scaling)other).Factor);
}
