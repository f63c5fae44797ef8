namespace Twiddle.Cli;

/// <summary>A value that a file states.</summary>
/// <param name="Value">The value.</param>
/// <param name="Place">Where: "line 4", or the name of an array.</param>
/// <param name="IsVague">Whether its name may mean something else, as "rate" may be that of a shaft.</param>
internal sealed record Stated<T>(T Value, string Place, bool IsVague = false);

/// <summary>
/// Weighs what the user gave, what a table or a file of arrays states, and what its times do, for their unit and the
/// sample rate.
/// </summary>
internal sealed class Timing(
    List<Stated<double>> statedRates, Stated<string>? statedUnit, ByteSource source, ReadSettings settings)
{
    public const string RateOption = "To take the rows as evenly spaced, give --rate HZ.";

    // Rates that differ by more than this share contradict each other.
    private const double RateTolerance = 0.01;

    // A spreadsheet's counts of days from 1982 to 2064.
    private const double EarliestDay = 30000, LatestDay = 60000;

    private readonly List<Stated<double>> rates =
        statedRates.FindAll(rate => !rate.IsVague) is [_, ..] clear ? clear : statedRates;

    private bool isUnitOpen;

    public bool IsRateKnown => settings.Rate is not null || rates.Count > 0;

    /// <summary>The unit of times that are bare numbers, or null if they tell nothing of the rate.</summary>
    /// <param name="name">Their name.</param>
    /// <param name="place">Their column or array, for a message.</param>
    /// <param name="first">The first of them.</param>
    /// <param name="step">Their mean step.</param>
    /// <param name="areWhole">Whether they are whole numbers.</param>
    public TimeUnit? UnitOf(string name, string place, double first, double step, bool areWhole)
    {
        string[] words = Units.Words(name);
        var given = settings.TimeUnit is { } option ? TimeUnit.Named(option) : null;
        var named = TimeUnit.InName(name);
        if (given is not null && named is not null && given != named)
            source.Note($"{place} names its unit, so --time-unit is not used.");
        if ((named ?? given) is { } certain)
            return certain;

        bool isIndex = words.Any(Units.IsIndexWord);
        if (statedUnit is var (unit, line, _) && !isIndex)
            return TimeUnit.Named(unit, $"as {unit}, which {line} states");
        // Numbers that go up in ones count the samples, and so still show which are lost.
        if (IsRateKnown && areWhole && step is >= 1 and < 1.5)
            return new(1 / (settings.Rate ?? OnlyRate().Value));
        isUnitOpen = true;
        IEnumerable<double> known = settings.Rate is { } rate ? [rate] : rates.Select(stated => stated.Value);
        if (known.Select(hertz => TimeUnit.ForRate(step, hertz)).OfType<TimeUnit>().FirstOrDefault() is { } fitting)
            return fitting;
        if (isIndex || settings.Rate is not null)
            return null;

        const string Options = $"Give {TimeUnit.Option}. {RateOption}";
        if (name.AsSpan().ContainsAny('(', '[') && words is not [.., "utc" or "unix" or "epoch"])
            return IsRateKnown ? null : throw source.Fault($"the unit of {place} is not known. {Options}");
        // Loggers step by a whole part of an hour.
        bool mayBeDays = words is ["date" or "datetime" or "timestamp" or "timestamps", ..]
            || (1 / (24 * step) is > 0.5 and var perHour && Math.Abs(perHour / Math.Round(perHour) - 1) < 1e-5);
        if (mayBeDays && first is > EarliestDay and < LatestDay)
        {
            throw source.Fault($"{place} starts at {first}, which may be seconds or a spreadsheet's count of days. " +
                $"Give --time-unit s or --time-unit d. {RateOption}");
        }
        return TimeUnit.Assumed(first);
    }

    /// <summary>The rate of the signal, given the one that its times have.</summary>
    public double? Settle(double? rateOfTimes)
    {
        if (settings.Rate is not null || rates is [])
            return settings.Rate ?? rateOfTimes;
        if (rateOfTimes is not { } rate)
        {
            source.Note($"{Statement(OnlyRate())}. For another give --rate HZ.");
            return OnlyRate().Value;
        }
        if (rates.Exists(stated => Agree(stated.Value, rate)))
            return rate;
        string conflict = $"{Statement(rates[0])}, but the times give {Digits(rate)} Hz";
        if (isUnitOpen && !rates[0].IsVague)
        {
            throw source.Fault($"{conflict} in a unit that is not stated. " +
                $"Give --rate {Digits(rates[0].Value)}, or to follow the times {TimeUnit.Option}.");
        }
        source.Note($"{conflict}, which is used. For another give --rate HZ.");
        return rate;
    }

    private static bool Agree(double one, double other) => Math.Abs(one - other) <= RateTolerance * one;

    private static string Digits(double rate) => Readable.Number(rate, 9);

    private static string Statement(Stated<double> rate) => $"{rate.Place} states a rate of {Digits(rate.Value)} Hz";

    private Stated<double> OnlyRate() => rates.Find(rate => !Agree(rates[0].Value, rate.Value)) is { } other
        ? throw source.Fault($"{Statement(rates[0])}, but {Statement(other)}. " +
            $"Give --rate {Digits(rates[0].Value)} or --rate {Digits(other.Value)}.")
        : rates[0];
}
