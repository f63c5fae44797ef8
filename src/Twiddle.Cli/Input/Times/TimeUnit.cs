namespace Twiddle.Cli;

/// <summary>The unit of times that are bare numbers.</summary>
/// <param name="Seconds">The seconds in one unit.</param>
/// <param name="Words">How the times are read, for a note: "as seconds". Null if the user need not be told.</param>
internal sealed record TimeUnit(double Seconds, string? Words = null)
{
    public const string Option = "--time-unit s, ms, us, ns, min, h or d";

    public static readonly string[] Names = ["s", "ms", "us", "ns", "min", "h", "d"];

    // The seconds since 1970 in 2001 and in 2103.
    private const double EarliestEpoch = 1e9, LatestEpoch = 4.2e9;

    // As seconds, this would be thirty thousand years.
    private const double TooLargeForSeconds = 1e12;

    // Units lie far apart, so a step need only be near the stated one.
    private const double NearFactor = 4;

    public static TimeUnit Named(string unit, string? words = null) => new((double)Units.SecondsIn(unit)!.Value, words);

    /// <summary>The unit in a name such as "t (ms)" or "time_us".</summary>
    public static TimeUnit? InName(string name) =>
        Units.Words(name).LastOrDefault(word => Units.SecondsIn(word) is not null) is { } unit ? Named(unit) : null;

    /// <summary>The unit in which times with that mean step have about the given rate.</summary>
    public static TimeUnit? ForRate(double meanStep, double rate) => Names
        .Select(unit => Named(unit))
        .FirstOrDefault(unit => Math.Abs(meanStep) * unit.Seconds * rate is > 1 / NearFactor and < NearFactor);

    /// <summary>The unit in which a time since 1970 is a date of this century, if there is one.</summary>
    public static string? SinceEpoch(double time) => Names.FirstOrDefault(
        unit => unit.EndsWith('s') && time * Named(unit).Seconds is >= EarliestEpoch and <= LatestEpoch);

    /// <summary>Seconds, unless the size of the first time speaks against them.</summary>
    public static TimeUnit Assumed(double firstTime)
    {
        if (firstTime < TooLargeForSeconds)
            return Named("s", "as seconds");
        return SinceEpoch(firstTime) is { } epoch
            ? Named(epoch, $"as {epoch} since 1970")
            : Named("ns", "as ns, since they are too large for seconds and are no date");
    }
}
