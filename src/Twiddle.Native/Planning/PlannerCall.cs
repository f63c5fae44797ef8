namespace Twiddle.Native;

/// <summary>
/// A call of a planner, but for its sizes. The basic interface is a case of the advanced one, and that is a case of the
/// guru's. Each gives a plan's handle, or 0.
/// </summary>
internal sealed unsafe record PlannerCall(Settings Settings, Family Family, Arrays Arrays, PlannerFlags Flags)
{
    /// <summary>A higher rank is refused before any of its lengths is read.</summary>
    private const int HighestRank = 256;

    public bool IsSplit { get; init; }

    /// <summary>For complex data, the sign of the exponent as the caller gave it.</summary>
    public int Sign { get; init; } = -1;

    /// <summary>The address of a kind for each axis, where both arrays are real.</summary>
    public nint Kinds { get; init; }

    public nint Basic(ReadOnlySpan<int> lengths)
    {
        fixed (int* first = lengths)
            return Basic(lengths.Length, (nint)first);
    }

    public nint Basic(ReadOnlySpan<int> lengths, ReadOnlySpan<int> kinds)
    {
        fixed (int* first = kinds)
            return (this with { Kinds = (nint)first }).Basic(lengths);
    }

    public nint Basic(int rank, nint lengths) => Advanced(rank, lengths, count: 1, Embedding.Dense, Embedding.Dense);

    public nint Advanced(int rank, nint lengths, int count, Embedding input, Embedding output)
    {
        var loop = new Axis(count, input.Distance, output.Distance);
        return Boundary.OrZero(() => Make(AxesOf(Read<int>(lengths, rank, "n"), input, output), [loop]));
    }

    public nint Guru(int rank, nint axes, int batchRank, nint batch) => Guru(rank, axes, batchRank, batch, ReadNarrow);

    public nint Guru64(int rank, nint axes, int batchRank, nint batch) =>
        Guru(rank, axes, batchRank, batch, Read<Axis>);

    private static T[] Read<T>(nint first, int rank, string name)
        where T : unmanaged
    {
        if (rank is < 0 or > HighestRank)
            throw new ArgumentException($"The rank of {name} must be from 0 to {HighestRank}, not {rank}.");
        if (first == 0 && rank > 0)
            throw new ArgumentException($"{name} is null, but its rank is {rank}.");
        return new ReadOnlySpan<T>((T*)first, rank).ToArray();
    }

    private static Axis[] ReadNarrow(nint first, int rank, string name) => Array.ConvertAll(
        Read<NarrowAxis>(first, rank, name), axis => new Axis(axis.Length, axis.InputStride, axis.OutputStride));

    private nint Guru(int rank, nint axes, int batchRank, nint batch, Func<nint, int, string, Axis[]> read) =>
        Boundary.OrZero(() => Make(read(axes, rank, "dims"), read(batch, batchRank, "howmany_dims")));

    private Axis[] AxesOf(int[] shape, Embedding input, Embedding output)
    {
        long[] inputStrides = StridesOf(shape, input, isInput: true);
        long[] outputStrides = StridesOf(shape, output, isInput: false);
        var axes = new Axis[shape.Length];
        for (int i = 0; i < axes.Length; i++)
            axes[i] = new(shape[i], inputStrides[i], outputStrides[i]);
        return axes;
    }

    private long[] StridesOf(int[] shape, Embedding embedding, bool isInput)
    {
        bool isTight = embedding.Lengths == 0;
        int[] room = isTight ? shape : Read<int>(embedding.Lengths, shape.Length, "nembed");
        long[] strides = new long[shape.Length];
        Int128 stride = embedding.Stride;
        for (int i = shape.Length - 1; i >= 0; i--)
        {
            // A stride that does not fit is refused later, if it is used.
            strides[i] = long.CreateSaturating(stride);
            stride = (Int128)strides[i] * (isTight && i == shape.Length - 1 ? TightRow(room[i], isInput) : room[i]);
        }
        return strides;
    }

    /// <summary>A real transform has about half as many bins, and in place its rows have room for them.</summary>
    private long TightRow(int length, bool isInput)
    {
        if (Family is not (Family.RealToComplex or Family.ComplexToReal))
            return length;
        long bins = length / 2 + 1;
        if (isInput == (Family == Family.ComplexToReal))
            return bins;
        return Arrays.Input == Arrays.Output ? 2 * bins : length;
    }

    private nint Make(Axis[] axes, Axis[] batch)
    {
        if (Sign is not (-1 or 1))
            throw new ArgumentException($"The sign must be FFTW_FORWARD or FFTW_BACKWARD, not {Sign}.");
        var kinds = Family == Family.RealToReal ? Read<AxisKind>(Kinds, axes.Length, "kind") : null;
        var geometry = new Geometry(this, axes, kinds, batch);
        return Handle.Of(new Plan(geometry, Arrays, geometry.IsEmpty ? null : Library.Plan(geometry, Settings, Flags)));
    }

    /// <summary>The fields of fftw_iodim.</summary>
    private readonly record struct NarrowAxis(int Length, int InputStride, int OutputStride);
}
