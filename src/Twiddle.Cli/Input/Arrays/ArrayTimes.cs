namespace Twiddle.Cli;

/// <summary>Reads an array together with another that holds its times.</summary>
internal static class ArrayTimes
{
    public static Signal Open(
        NamedArray samples, NamedArray timeArray, Timing timing, ByteSource source, ReadSettings settings)
    {
        double[] times = timeArray.ReadAll().Numbers;
        var array = samples.ReadAll();
        string name = Cell.Quote(timeArray.Name);
        bool areRowsChannels = samples.Shape[0] != times.Length;
        bool isWhole = array.Numbers.Length == samples.Samples * array.Layout.NumbersPerSample;
        if (!isWhole || times.Length != timeArray.Samples)
        {
            throw source.Fault($"it is truncated, so {name} does not hold a time for each sample. " +
                "To do without, give --time none.");
        }
        if (!Array.TrueForAll(times, double.IsFinite))
            throw source.Fault($"{name} holds a time that is no finite number. To do without it, give --time none.");
        if (areRowsChannels)
        {
            var layout = array.Layout with { FrameShape = [array.Frames] };
            array =
                new(layout, NpyReader.ToRowMajor(array.Numbers, [times.Length, array.Frames], layout.NumbersPerSample));
        }

        double step = (times[^1] - times[0]) / (times.Length - 1), resolution = ResolutionOf(times);
        var unit = timing.UnitOf(timeArray.OwnName, name, times[0], step, areWhole: resolution == 1);
        if (unit?.Words is { } words)
        {
            source.Note($"the times in {name} are read {words}. " +
                $"For another unit give {TimeUnit.Option}. To do without them, give --time none.");
        }
        Timeline? timeline =
            unit is null ? null : new(times, resolution, unit.Seconds, index => $"index {index} of {name}", []);
        var (series, rate, keepsRows) = new Regridding(source, settings).Apply([new(timeline, SeriesOf(array))]);
        rate = timing.Settle(rate);
        var signal = keepsRows
            ? samples.Open(source)
            : new SeriesSignal(source, array.Layout, series) { IsArray = true };
        signal.Layout = signal.Layout with { SampleRate = rate };
        return signal;
    }

    // The times may have been whole numbers or floats before they became doubles.
    private static double ResolutionOf(double[] times)
    {
        double largest = Math.Max(Math.Abs(times[0]), Math.Abs(times[^1]));
        if (Array.TrueForAll(times, double.IsInteger))
            return Math.Max(1, Math.BitIncrement(largest) - largest);
        bool areFloats = Array.TrueForAll(times, time => (float)time == time);
        return areFloats ? MathF.BitIncrement((float)largest) - largest : Math.BitIncrement(largest) - largest;
    }

    private static ArraySegment<double>[] SeriesOf(NumberArray<double> array)
    {
        var series = new ArraySegment<double>[array.Layout.NumbersPerFrame];
        for (int i = 0; i < series.Length; i++)
        {
            series[i] = new double[array.Frames];
            Channels.Copy<double, double>(array.Numbers.AsSpan(i), series.Length, series[i], 1, array.Frames);
        }
        return series;
    }
}
