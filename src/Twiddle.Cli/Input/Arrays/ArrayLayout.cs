namespace Twiddle.Cli;

/// <summary>Settles along which axis of a matrix time runs.</summary>
internal static class ArrayLayout
{
    public static Signal Settle(Signal array, ReadSettings settings)
    {
        if (settings.Layout is not null && array.Layout.FrameShape.Length > 1)
            throw array.Source.Fault($"it has {array.Layout.FrameShape.Length + 1} axes, but --layout is for two.");
        if (array.Layout.FrameShape is not [int columns])
            return array;
        bool isWider = settings is { Layout: null, IsTimeSeries: true }
            && array.CountFrames(Math.Min(columns, Limits.Numbers / columns)) < columns;
        if (isWider)
        {
            settings.Note($"{array.Name} has the shape ({array.Frames}, {columns}), so its rows are read as the " +
                "channels. Otherwise give --layout columns.");
        }
        else if (settings.Layout is null or TableLayout.Columns)
            return array;

        using (array)
        {
            var matrix = array.ReadAll<double>();
            bool isOne = settings.Layout == TableLayout.Wrapped || matrix.Frames == 1;
            var layout = array.Layout with { FrameShape = isOne ? [] : [matrix.Frames] };
            double[] numbers = isOne
                ? matrix.Numbers
                : NpyReader.ToRowMajor(matrix.Numbers, [columns, matrix.Frames], layout.NumbersPerSample);
            var name = new ByteSource(Stream.Null, array.Name) { Listener = settings.Note };
            return new StoredSignal(name, layout, numbers.Length / layout.NumbersPerFrame, () => numbers)
            {
                IsArray = true,
            };
        }
    }
}
