using ScottPlot;

namespace Twiddle.Cli;

internal static class SpectrumPlot
{
    private const int MostInLegend = 10, LabelDigits = 5;

    // A density is drawn as the means of this many columns. The floor is the lowest mean of a few wide ones, and the
    // axis goes some dB further down, to take in the ripples.
    private const int DensityColumns = PlotFile.Width / 4, FloorColumns = 32, BelowFloor = 15;

    // The room that a peak's label needs, as shares of the plot's width and height.
    private const double LabelWidth = 0.06, LetterWidth = 0.0066, LabelHeight = 0.028;

    public static OutputFile Draw(Spectrum spectrum, FrequencyAxis axis, PlotFile file)
    {
        var (from, to) = axis.Ends(spectrum.Frequencies, spectrum.Resolution);
        var curve = new Curve(spectrum.Frequencies, axis, (from, to));
        var peaks = spectrum.Peaks.FindAll(peak => axis.Shows(peak.Frequency));

        string title = $"Spectrum of {Path.GetFileName(spectrum.Source.Name)}";
        using var plot =
            PlotFile.NewPlot(title, horizontal: "", PlotFile.Plain(spectrum.Scale.AxisLabel(spectrum.Layout)));
        PlotFile.LabelFrequencies(plot.Axes.Bottom, axis, (from, to), spectrum.Layout);
        double highest = peaks.Select(spectrum.HeightOf).Append(double.MinValue).Max();
        foreach (int channel in Enumerable.Range(0, spectrum.Values.Length))
        {
            var points = PointsOf(channel, spectrum, axis, curve);
            highest = Math.Max(highest, points.Max(point => point.Y));
            var line = Curve.Draw(plot, points, channel);
            if (spectrum.Values.Length > 1 && channel < MostInLegend)
                line.LegendText = PlotFile.Plain(spectrum.Layout.LabelOf(channel));
        }
        plot.Legend.Alignment = Alignment.UpperRight;
        plot.Axes.Right.MinimumSize = 40;

        // A silent channel has no floor to show.
        double floor = spectrum.Values.SelectMany(values => curve.Means(values, spectrum.Scale, FloorColumns))
            .Select(point => point.Y).Where(level => level > Decibels.Floor).Append(highest).Min();
        var (bottom, top) = spectrum.Scale.Range(floor - BelowFloor, highest);
        top = Math.Max(top, highest + 0.1 * (top - bottom));
        plot.Axes.SetLimits(from, to, bottom, top);

        List<(double X, double Y)> labelled = [];
        foreach (var peak in peaks)
        {
            double position = axis.PositionOf(peak.Frequency), height = spectrum.HeightOf(peak);
            double x = (position - from) / (to - from), y = (height - bottom) / (top - bottom);
            if (y < LabelHeight / 2)
                continue;
            plot.Add.Marker(position, height, MarkerShape.FilledCircle, 7, PlotFile.ColorOf(peak.Channel));
            string label = LabelOf(peak, spectrum, axis);
            double width = Math.Max(LabelWidth, LetterWidth * label.Length);
            if (labelled.Exists(other => Math.Abs(other.X - x) < width && Math.Abs(other.Y - y) < LabelHeight))
                continue;
            bool isBesideTaller = labelled.Exists(other => other.X < x && x - other.X < width / 2 && other.Y > y);
            labelled.Add((x, y));
            var text = plot.Add.Text("", position, height);
            PlotFile.Style(text.LabelStyle, label, 15);
            text.LabelAlignment = x > 1 - width / 2 ? Alignment.LowerRight
                : x < width / 2 || (isBesideTaller && x < 1 - width) ? Alignment.LowerLeft
                : Alignment.LowerCenter;
            (text.LabelOffsetY, text.LabelFontColor) = (-6, Colors.Black);
        }
        return file.Render(plot);
    }

    // A mean would flatten the tones, so a density rises to each at its own height.
    private static List<Coordinates> PointsOf(int channel, Spectrum spectrum, FrequencyAxis axis, Curve curve)
    {
        if (!spectrum.Scale.IsDensity)
            return [.. curve.Outline(spectrum.Values[channel])];
        var tones = spectrum.ChannelPeaks[channel].Where(peak => axis.Shows(peak.Frequency))
            .Select(peak => new Coordinates(axis.PositionOf(peak.Frequency), spectrum.HeightOf(peak)));
        var means = curve.Means(spectrum.Values[channel], spectrum.Scale, DensityColumns);
        return [.. means.Concat(tones).OrderBy(point => point.X)];
    }

    // The digits of a centre frequency come on top of those that tell the peaks apart.
    private static string LabelOf(Peak peak, Spectrum spectrum, FrequencyAxis axis)
    {
        if (spectrum.Layout.SampleRate is not { } rate)
            return Readable.Number(peak.Frequency, LabelDigits);
        int centerDigits = (int)Math.Clamp(Math.Log10(Math.Abs(axis.Center) / rate), 0, 10);
        return Readable.Hertz(axis.Center + peak.Frequency, LabelDigits + centerDigits);
    }
}
