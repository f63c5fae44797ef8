using ScottPlot;

namespace Twiddle.Cli;

internal static class SpectrumPlot
{
    private const int MostInLegend = 10;

    // The room that a peak's label needs, as shares of the plot's width and height.
    private const double LabelWidth = 0.06, LabelHeight = 0.028;

    public static OutputFile Draw(Spectrum spectrum, PlotFile file)
    {
        double[] frequencies = spectrum.Frequencies;
        double from = frequencies[0], to = Math.Max(frequencies[^1], from + spectrum.Resolution);
        var (factor, label) = PlotFile.FrequencyAxis(spectrum.Layout, Math.Max(Math.Abs(from), Math.Abs(to)));
        using var plot = PlotFile.NewPlot($"Spectrum of {Path.GetFileName(spectrum.Name)}", label, PlotFile.Plain(spectrum.Scale.AxisLabel(spectrum.Layout)));
        foreach (var (channel, values) in spectrum.Values.Index())
        {
            int[] shown = Outline(values);
            var line = plot.Add.ScatterLine(Array.ConvertAll(shown, i => frequencies[i] / factor), Array.ConvertAll(shown, i => values[i]), ColorOf(channel));
            line.LineWidth = 1.5f;
            if (spectrum.Values.Length > 1 && channel < MostInLegend)
                line.LegendText = PlotFile.Plain(spectrum.Layout.LabelOf(channel));
        }
        plot.Legend.Alignment = Alignment.UpperRight;
        plot.Axes.Right.MinimumSize = 40;

        double highest = spectrum.Values.Select(values => values.Max()).Concat(spectrum.Peaks.Select(spectrum.HeightOf)).Max();
        var (bottom, top) = spectrum.Scale.Range(spectrum.Values.Min(values => values.Min()), highest);
        top = Math.Max(top, highest + 0.1 * (top - bottom));
        plot.Axes.SetLimits(from / factor, to / factor, bottom, top);

        List<(double X, double Y)> labelled = [];
        foreach (var peak in spectrum.Peaks)
        {
            double height = spectrum.HeightOf(peak), x = (peak.Frequency - from) / (to - from), y = (height - bottom) / (top - bottom);
            if (y < LabelHeight / 2)
                continue;
            plot.Add.Marker(peak.Frequency / factor, height, MarkerShape.FilledCircle, 7, ColorOf(peak.Channel));
            if (labelled.Exists(other => Math.Abs(other.X - x) < LabelWidth && Math.Abs(other.Y - y) < LabelHeight))
                continue;
            labelled.Add((x, y));
            var (multiple, prefix) = Readable.Multiple(peak.Frequency);
            var text = plot.Add.Text("", peak.Frequency / factor, height);
            PlotFile.Style(text.LabelStyle, Readable.Number(peak.Frequency / multiple, 5) + (spectrum.Layout.SampleRate is null ? "" : $" {prefix}Hz"), 15);
            text.LabelAlignment = x < LabelWidth / 2 ? Alignment.LowerLeft : x > 1 - LabelWidth / 2 ? Alignment.LowerRight : Alignment.LowerCenter;
            (text.LabelOffsetY, text.LabelFontColor) = (-6, Colors.Black);
        }
        return file.Render(plot);
    }

    private static Color ColorOf(int channel) => new ScottPlot.Palettes.Category10().GetColor(channel);

    // The lowest and the highest bin under each column of pixels draw the same line as all of them would.
    private static int[] Outline(double[] values) =>
    [
        .. Enumerable.Range(0, values.Length).Chunk(values.Length / PlotFile.Width + 1)
            .SelectMany(bins => new SortedSet<int> { bins.MinBy(bin => values[bin]), bins.MaxBy(bin => values[bin]) }),
    ];
}
