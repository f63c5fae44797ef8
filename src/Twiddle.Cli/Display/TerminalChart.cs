namespace Twiddle.Cli;

/// <summary>A spectrum in block characters. Each column shows the highest value of any channel in its stretch of frequencies.</summary>
internal static class TerminalChart
{
    private const int Height = 12, Margin = 9, UsualWidth = 80, TickSpacing = 10;
    private const string Blocks = " ▁▂▃▄▅▆▇█";

    public static int ScreenWidth() => Console.WindowWidth is >= 40 and int width ? Math.Min(width, 160) : UsualWidth;

    public static void Write(Spectrum spectrum, Terminal terminal)
    {
        double[] frequencies = spectrum.Frequencies;
        if (frequencies.Length < 2)
            return;
        int width = (terminal.OutputIsScreen ? ScreenWidth() : UsualWidth) - Margin - 3;
        int ColumnOf(double frequency) => (int)Math.Clamp(Math.Round((frequency - frequencies[0]) / (frequencies[^1] - frequencies[0]) * (width - 1)), 0, width - 1);

        double[] heights = new double[width];
        Array.Fill(heights, double.NegativeInfinity);
        foreach (double[] values in spectrum.Values)
        {
            for (int i = 0; i < values.Length; i++)
                Raise(frequencies[i], values[i]);
        }
        // With fewer bins than columns, each bin is a wide bar.
        for (int column = 0; frequencies.Length < width && column < width; column++)
            heights[column] = heights[ColumnOf(frequencies[(int)Math.Round(column * (frequencies.Length - 1.0) / (width - 1))])];
        foreach (var peak in spectrum.Peaks)
            Raise(peak.Frequency, spectrum.HeightOf(peak));
        var (bottom, top) = spectrum.Scale.Range(heights.Min() - 10, heights.Max());

        var output = terminal.Output;
        output.WriteLine(Terminal.Printable(spectrum.Scale.AxisLabel(spectrum.Layout)));
        char[] line = new char[width];
        for (int row = Height - 1; row >= 0; row--)
        {
            for (int column = 0; column < width; column++)
                line[column] = Blocks[(int)Math.Clamp(Math.Round(8 * ((heights[column] - bottom) / (top - bottom) * Height - row)), 0, 8)];
            string label = row is Height - 1 or Height / 2 - 1 ? Label(bottom + (top - bottom) * (row + 1) / Height) + " ┤" : "│";
            output.WriteLine((label.PadLeft(Margin + 2) + new string(line)).TrimEnd());
        }

        char[] axis = new string('─', width).ToCharArray();
        string labels = "";
        double step = RoundStep((frequencies[^1] - frequencies[0]) * TickSpacing / width);
        for (double tick = Math.Ceiling(frequencies[0] / step); tick * step <= frequencies[^1] + step * 1e-9; tick++)
        {
            string label = Readable.Compact(tick * step + 0);
            axis[ColumnOf(tick * step)] = '┬';
            labels = (labels + " ").PadRight(Math.Min(Margin + 2 + ColumnOf(tick * step) - label.Length / 2, Margin + 2 + width - label.Length)) + label;
        }
        output.WriteLine($"{Label(bottom),Margin} └{new string(axis)}");
        output.WriteLine(labels);
        output.WriteLine($"Frequency ({Scale.FrequencyUnit(spectrum.Layout)})".PadLeft(Margin + 2 + width));
        output.WriteLine();

        void Raise(double frequency, double value) => heights[ColumnOf(frequency)] = Math.Max(heights[ColumnOf(frequency)], value);
    }

    private static string Label(double value) => Readable.Number(value, 3);

    /// <summary>The least of 1, 2 and 5 times a power of ten that reaches the given step.</summary>
    private static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }
}
