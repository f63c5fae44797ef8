namespace Twiddle.Cli;

/// <summary>Reads a numpy array as a signal whose frames run along the first axis.</summary>
internal static class NpyReader
{
    public static Signal Open(ByteSource source, ReadSettings settings)
    {
        var header = NpyHeader.Read(source);
        if (header.DataBytes == 0)
            throw source.Fault($"it holds no samples: its shape is ({string.Join(", ", header.Shape)}).");
        // In the order of the file, the numbers are one long signal whatever the shape.
        var flat = new BinarySignal(source, new([], header.IsComplex), header.Encoding, header.DataBytes) { IsArray = true };
        if (source.Remaining > header.DataBytes)
            settings.Note($"{source.Name}: {source.Remaining - header.DataBytes:N0} bytes after the array are left out.");
        if (header.Shape.Length < 2)
            return flat;

        long frameSamples = header.DataBytes / header.ElementBytes / header.Shape[0];
        if (header.IsFortranOrder || frameSamples > Limits.Channels)
        {
            Limits.CheckNumbers(header.DataBytes / header.Encoding.Bytes, source.Name);
            // A frame of such an array is scattered, or too long to be taken on the header's word.
            return new WholeArray(flat, header) { IsArray = true };
        }
        return new BinarySignal(source, LayoutOf(header), header.Encoding, header.DataBytes) { IsArray = true };
    }

    /// <summary>Reorders an array whose first axis varies fastest into one whose last axis does.</summary>
    public static T[] ToRowMajor<T>(T[] numbers, long[] shape, int numbersPerSample)
    {
        long[] strides = new long[shape.Length], index = new long[shape.Length];
        for (int axis = 0; axis < shape.Length; axis++)
            strides[axis] = axis == 0 ? numbersPerSample : strides[axis - 1] * shape[axis - 1];
        var ordered = new T[numbers.Length];
        for (long to = 0, from = 0; to < ordered.Length;)
        {
            for (int part = 0; part < numbersPerSample; part++)
                ordered[to++] = numbers[from + part];
            for (int axis = shape.Length - 1; axis >= 0; axis--)
            {
                from += strides[axis];
                if (++index[axis] < shape[axis])
                    break;
                from -= strides[axis] * shape[axis];
                index[axis] = 0;
            }
        }
        return ordered;
    }

    private static Layout LayoutOf(NpyHeader header) => new(Array.ConvertAll(header.Shape[1..], length => (int)length), header.IsComplex);

    private static T[] InOrder<T>(T[] numbers, NpyHeader header) =>
        header.IsFortranOrder ? ToRowMajor(numbers, header.Shape, header.IsComplex ? 2 : 1) : numbers;

    private sealed class WholeArray(Signal flat, NpyHeader header)
        : StoredSignal(flat.Source, LayoutOf(header), header.Shape[0], Loader(flat, header))
    {
        public override long[] ReadIntegers() => InOrder(flat.ReadIntegers(), header);

        private static Func<double[]> Loader(Signal flat, NpyHeader header) => () => InOrder(flat.ReadAll<double>().Numbers, header);
    }
}
