namespace Twiddle.Cli;

internal static class SpectrogramPlot
{
    public static OutputFile Draw(Spectrogram spectrogram, int decibelRange, PlotFile file)
    {
        var (low, high) = spectrogram.Frequencies;
        var (start, end) = spectrogram.Times;
        var (hertz, frequencyLabel) = PlotFile.FrequencyAxis(spectrogram.Layout, Math.Max(Math.Abs(low), Math.Abs(high)));
        var (seconds, timeUnit) = spectrogram.Layout.SampleRate is null ? (1, "samples") : end switch
        {
            < 1e-6 => (1e-9, "ns"),
            < 1e-3 => (1e-6, "µs"),
            < 0.5 => (1e-3, "ms"),
            < 600 => (1, "s"),
            < 36000 => (60, "min"),
            _ => (3600.0, "h"),
        };
        using var plot = PlotFile.NewPlot($"Spectrogram of {Path.GetFileName(spectrogram.Name)}", $"Time ({timeUnit})", frequencyLabel);

        double[,] levels = spectrogram.Levels();
        double top = Decibels.Floor + decibelRange;
        foreach (double level in levels)
            top = Math.Max(top, Math.Ceiling(level));
        var map = plot.Add.Heatmap(levels);
        (map.Colormap, map.ManualRange) = (new ScottPlot.Colormaps.Magma(), new(top - decibelRange, top));
        map.CellAlignment = ScottPlot.Alignment.LowerLeft;
        map.Rectangle = new(start / seconds, end / seconds, low / hertz, high / hertz);
        plot.Axes.SetLimits(start / seconds, end / seconds, low / hertz, high / hertz);
        plot.HideGrid();

        var bar = plot.Add.ColorBar(map);
        PlotFile.Style(bar.LabelStyle, new Scale(IsDensity: false, IsDecibels: true).AxisLabel(spectrogram.Layout), 19);
        PlotFile.Style(bar.Axis);
        return file.Render(plot);
    }
}
