namespace Twiddle.Cli;

/// <summary>What the values of a spectrum measure, and the words for it.</summary>
internal sealed record Scale(bool IsDensity, bool IsDecibels)
{
    private const double LeastDecibelRange = 40, MostDecibelRange = 140;

    public string ColumnName => (IsDensity ? "density" : "amplitude") + (IsDecibels ? "_db" : "");

    public static string FrequencyUnit(Layout layout) => layout.SampleRate is null ? "cycles/sample" : "Hz";

    public string AxisLabel(Layout layout)
    {
        string perHertz = layout.SampleRate is null ? "" : "/Hz";
        string? linear = IsDensity ? $"{layout.Unit ?? "unit"}²{perHertz}" : layout.Unit;
        string? unit = (IsDecibels, layout.Unit) switch
        {
            (false, Layout.FullScale) when !IsDensity => "full scale = 1",
            (false, _) => linear,
            (true, Layout.FullScale) => IsDensity ? "dBFS/Hz" : "dBFS",
            (true, null) => IsDensity ? $"dB{perHertz}" : "dB",
            _ => $"dB re 1 {linear}",
        };
        return (IsDensity ? "Power density" : "Amplitude") + (unit is null ? "" : $" ({unit})");
    }

    /// <summary>The ends of an axis for values from <paramref name="lowest"/> to <paramref name="highest"/>.</summary>
    public (double Bottom, double Top) Range(double lowest, double highest)
    {
        if (!IsDecibels)
            return (0, highest > 0 ? highest : 1);
        double top = 10 * Math.Ceiling(highest / 10);
        return (Math.Clamp(10 * Math.Floor(lowest / 10), top - MostDecibelRange, top - LeastDecibelRange), top);
    }
}
