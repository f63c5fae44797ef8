namespace Twiddle.Cli;

/// <summary>What the values of a spectrum measure, and the words for it.</summary>
internal sealed record Scale(bool IsDensity, bool IsDecibels)
{
    private const double LeastDecibelRange = 40;

    public string ColumnName => (IsDensity ? "density" : "amplitude") + (IsDecibels ? "_db" : "");

    public static string FrequencyUnit(Layout layout) => layout.SampleRate is null ? "cycles/sample" : "Hz";

    /// <summary>A decibel scale names its reference. "dBFS" would not: it is used for a sine's power, too.</summary>
    public string? Unit(Layout layout)
    {
        string perHertz = layout.SampleRate is null ? " per cycle/sample" : "/Hz";
        string? linear = IsDensity ? $"{layout.Unit ?? "unit"}²{perHertz}" : layout.Unit;
        if (IsDecibels)
            return $"dB re 1 {linear}".TrimEnd();
        return linear == Layout.FullScale ? "full scale = 1" : linear;
    }

    public string AxisLabel(Layout layout) =>
        (IsDensity ? "Power density" : "Amplitude") + (Unit(layout) is { } unit ? $" ({unit})" : "");

    /// <summary>The value that has the mean power of some values.</summary>
    public double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += IsDecibels ? double.Exp10(value / 10) : IsDensity ? value : value * value;
        double mean = sum / values.Length;
        return IsDecibels ? Decibels.OfPower(mean) : IsDensity ? mean : Math.Sqrt(mean);
    }

    /// <summary>The ends of an axis for values from <paramref name="lowest"/> to <paramref name="highest"/>.</summary>
    public (double Bottom, double Top) Range(double lowest, double highest)
    {
        if (!IsDecibels)
            return (0, highest > 0 ? highest : 1);
        double top = 10 * Math.Ceiling(highest / 10);
        return (Math.Min(10 * Math.Floor(lowest / 10), top - LeastDecibelRange), top);
    }
}
