namespace Twiddle.Cli;

/// <summary>
/// A spectrum in block characters. Each column shows the highest amplitude in its stretch of frequencies, or the mean
/// density, since the highest bin of noise lies far above its level. Of several channels it shows the highest.
/// </summary>
internal static class TerminalChart
{
    private const int Height = 12, Margin = 9, UsualWidth = 80, TickSpacing = 10;
    private const string Blocks = " ▁▂▃▄▅▆▇█";

    public static int ScreenWidth() => Console.WindowWidth is >= 40 and int width ? Math.Min(width, 160) : UsualWidth;

    public static void Write(Spectrum spectrum, FrequencyAxis trueAxis, Terminal terminal)
    {
        // True radio frequencies are too long for the labels, so the chart counts from the centre.
        var axis = trueAxis.Center == 0 ? trueAxis : new(Center: 0, IsLogarithmic: false);
        int hidden = axis.CountHidden(spectrum.Frequencies);
        double[] frequencies = spectrum.Frequencies[hidden..];
        if (frequencies.Length < 2)
            return;
        int width = (terminal.OutputIsScreen ? ScreenWidth() : UsualWidth) - Margin - 3;
        double left = axis.PositionOf(frequencies[0]), right = axis.PositionOf(frequencies[^1]);
        int ColumnAt(double position) => Nearest((position - left) / (right - left) * (width - 1), width);
        int ColumnOf(double frequency) => ColumnAt(axis.PositionOf(frequency));

        double[] heights = new double[width];
        Array.Fill(heights, double.NegativeInfinity);
        var scale = spectrum.Scale;
        foreach (var run in axis.Runs(spectrum.Frequencies, ColumnAt))
        {
            foreach (double[] values in spectrum.Values)
                Raise(spectrum.Frequencies[run.Start], scale.IsDensity ? scale.Mean(values[run]) : values[run].Max());
        }
        // Where bins are further apart than columns, each is a wide bar.
        for (int column = 0; column < width; column++)
        {
            double frequency = axis.FrequencyAt(double.Lerp(left, right, column / (width - 1.0)));
            int nearest = Nearest((frequency - frequencies[0]) / spectrum.Resolution, frequencies.Length);
            if (double.IsNegativeInfinity(heights[column]))
                heights[column] = heights[ColumnOf(frequencies[nearest])];
        }
        foreach (var peak in spectrum.Peaks.Where(peak => axis.Shows(peak.Frequency)))
            Raise(peak.Frequency, spectrum.HeightOf(peak));
        var (bottom, top) = scale.Range(heights.Min() - 10, heights.Max());

        var output = terminal.Output;
        output.WriteLine(Terminal.Printable(scale.AxisLabel(spectrum.Layout)));
        char[] line = new char[width];
        for (int row = Height - 1; row >= 0; row--)
        {
            for (int column = 0; column < width; column++)
            {
                double filled = (heights[column] - bottom) / (top - bottom) * Height - row;
                line[column] = Blocks[Nearest(filled * (Blocks.Length - 1), Blocks.Length)];
            }
            bool hasLabel = row is Height - 1 or Height / 2 - 1;
            string label = hasLabel ? Label(bottom + (top - bottom) * (row + 1) / Height) + " ┤" : "│";
            output.WriteLine((label.PadLeft(Margin + 2) + new string(line)).TrimEnd());
        }

        char[] rule = new string('─', width).ToCharArray();
        string labels = "";
        foreach (double tick in axis.Ticks(left, right, most: (double)width / TickSpacing))
        {
            string label = Readable.Compact(tick);
            rule[ColumnOf(tick)] = '┬';
            int start = Math.Min(ColumnOf(tick) - label.Length / 2, width - label.Length);
            labels = (labels + " ").PadRight(Margin + 2 + start) + label;
        }
        output.WriteLine($"{Label(bottom),Margin} └{new string(rule)}");
        output.WriteLine(labels);
        string name = trueAxis.Center == 0 ? "Frequency" : "From centre";
        output.WriteLine($"{name} ({Scale.FrequencyUnit(spectrum.Layout)})".PadLeft(Margin + 2 + width));
        output.WriteLine();

        void Raise(double frequency, double value) =>
            heights[ColumnOf(frequency)] = Math.Max(heights[ColumnOf(frequency)], value);
    }

    private static int Nearest(double index, int count) => (int)Math.Clamp(Math.Round(index), 0, count - 1);

    private static string Label(double value) => Readable.Number(value, 3);
}
