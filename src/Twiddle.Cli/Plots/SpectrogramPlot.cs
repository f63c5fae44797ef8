using Twiddle.Signals;

namespace Twiddle.Cli;

internal static class SpectrogramPlot
{
    // By default the colours span at least the one, and reach the other below the median cell, in dB.
    private const int LeastRange = 90, BelowMedian = 10;

    public static OutputFile Draw(Spectrogram spectrogram, int? givenRange, PlotFile file)
    {
        var (low, high) = spectrogram.Positions;
        var (start, end) = spectrogram.Times;
        var (seconds, timeUnit) = spectrogram.Layout.SampleRate is null ? (1, "samples") : end switch
        {
            < 1e-6 => (1e-9, "ns"),
            < 1e-3 => (1e-6, "µs"),
            < 0.5 => (1e-3, "ms"),
            < 600 => (1, "s"),
            < 36000 => (60, "min"),
            _ => (3600.0, "h"),
        };
        string title = $"Spectrogram of {Path.GetFileName(spectrogram.Name)}";
        int channels = spectrogram.Layout.Channels;
        using var plot = PlotFile.NewPlot(title, $"Time ({timeUnit})", vertical: "");
        if (channels > 1)
            plot.Axes.Title.Label.Text += $", the strongest of {channels} channels";
        PlotFile.LabelFrequencies(plot.Axes.Left, spectrogram.Axis, (low, high), spectrogram.Layout);

        double[,] levels = spectrogram.Levels();
        List<double> filled = [];
        foreach (double level in levels)
        {
            if (level > Decibels.Floor)
                filled.Add(level);
        }
        double median = filled is [] ? Decibels.Floor : Median.Of([.. filled]);
        double top = Math.Ceiling(filled is [] ? Decibels.Floor : filled.Max());
        double decibelRange = givenRange ?? Math.Max(LeastRange, Math.Ceiling(top - median + BelowMedian));
        top = Math.Max(top, Decibels.Floor + decibelRange);
        var map = plot.Add.Heatmap(levels);
        (map.Colormap, map.ManualRange) = (new ScottPlot.Colormaps.Magma(), new(top - decibelRange, top));
        map.Rectangle = new(start / seconds, end / seconds, low, high);
        plot.Axes.SetLimits(start / seconds, end / seconds, low, high);
        plot.HideGrid();

        var bar = plot.Add.ColorBar(map);
        PlotFile.Style(bar.LabelStyle, new Scale(IsDensity: false, IsDecibels: true).AxisLabel(spectrogram.Layout), 19);
        PlotFile.Style(bar.Axis);
        return file.Render(plot);
    }
}
