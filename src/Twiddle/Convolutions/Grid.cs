namespace Twiddle.Convolutions;

/// <summary>Places a row-major array in the corner of a larger one, whose shape is called the frame.</summary>
internal static class Grid
{
    public static int Size(int[] shape) => (int)Integers.ProductOf(shape);

    public static int Offset(int[] index, int[] frame) => Enumerable.Range(0, frame.Length).Aggregate(0, (offset, axis) => offset * frame[axis] + index[axis]);

    /// <summary>The entries of the frame from the array's first to its last.</summary>
    public static int Extent(int[] shape, int[] frame) => Offset(Array.ConvertAll(shape, length => length - 1), frame) + 1;

    /// <summary>Where each row starts in the frame. An index past the end of the frame's axis wraps round.</summary>
    public static int[] RowOffsets(int[] shape, int[] frame)
    {
        int[] offsets = new int[Size(shape[..^1])];
        for (int row = 0; row < offsets.Length; row++)
        {
            for (int axis = shape.Length - 2, rest = row, stride = frame[^1]; axis >= 0; rest /= shape[axis], stride *= frame[axis--])
                offsets[row] += rest % shape[axis] % frame[axis] * stride;
        }
        return offsets;
    }

    /// <summary>The first <paramref name="length"/> entries of the frame, zero outside the array.</summary>
    public static ReadOnlySpan<TEntry> Embed<TEntry>(ReadOnlySpan<TEntry> array, int[] shape, int[] frame, int length)
    {
        if (length == array.Length)
            return array;
        var embedded = new TEntry[length];
        foreach (int offset in RowOffsets(shape, frame))
        {
            array[..shape[^1]].CopyTo(embedded.AsSpan(offset));
            array = array[shape[^1]..];
        }
        return embedded;
    }

    public static TEntry[] Extract<TEntry>(TEntry[] embedded, int[] shape, int[] frame)
    {
        if (embedded.Length == Size(shape))
            return embedded;
        var array = new TEntry[Size(shape)];
        foreach (var (row, offset) in RowOffsets(shape, frame).Index())
            Array.Copy(embedded, offset, array, row * shape[^1], shape[^1]);
        return array;
    }
}
