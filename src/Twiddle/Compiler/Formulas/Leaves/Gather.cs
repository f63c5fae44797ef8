namespace Twiddle.Formulas;

/// <summary>One digit of a mixed-radix index: how many values it takes, and how far each step moves.</summary>
internal sealed record Dimension(int Count, long Stride);

/// <summary>
/// Reads a strided window: the output index is written in the digits of <see cref="Dimensions"/>, slowest first,
/// and selects the input at Offset + Σ digit·stride. It appears only inside definitions, and so has no formula text.
/// </summary>
internal sealed class Gather(int columns, long offset, params Dimension[] dimensions)
    : Selection(Integers.ProductOf(Array.ConvertAll(dimensions, dimension => dimension.Count)), columns)
{
    public long Offset => offset;

    public Dimension[] Dimensions => dimensions;

    public override Gather Strided => this;

    internal override string Symbol => "gather";

    internal override long[] Arguments
    {
        get
        {
            List<long> arguments = [Columns, offset];
            foreach (var (count, stride) in dimensions)
                arguments.AddRange(count, stride);
            return [.. arguments];
        }
    }

    public override int SourceOf(int row)
    {
        long source = offset;
        for (int i = dimensions.Length - 1; i >= 0; i--)
        {
            var (count, stride) = dimensions[i];
            source += row % count * stride;
            row /= count;
        }
        return (int)source;
    }

    internal override Formula Transpose() => throw new InvalidOperationException("A gather has no transpose.");
}
