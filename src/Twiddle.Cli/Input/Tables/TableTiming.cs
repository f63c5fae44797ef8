namespace Twiddle.Cli;

/// <summary>
/// Weighs what the options, the header, the preamble and the times themselves say about a table's unit and rate.
/// </summary>
internal sealed class TableTiming(
    Table table, Preamble preamble, bool areTimesGuessed, ByteSource source, ReadSettings settings)
{
    // Rates that differ by more than this share contradict each other.
    private const double RateTolerance = 0.01;

    private bool hasNoted;

    /// <summary>The group's times in seconds, or null if it has none that tell the rate.</summary>
    public Timeline? TimelineOf(ColumnGroup group)
    {
        if (group.Time is not { } time || group.Count < 2)
            return null;
        var times = new ArraySegment<double>(group.Times, 0, group.Count);
        bool isRateKnown = settings.Rate is not null || preamble.Rate is not null;
        if (isRateKnown && (time.Fault is not null || !times.AsSpan().ContainsAnyExcept(times[0])))
            return null;
        if (time.Fault is { } fault)
            throw source.Fault(fault);

        int firstSegment = group.SegmentStarts is [> 1 and int start, ..] ? start : times.Count;
        double meanStep = (times[firstSegment - 1] - times[0]) / (firstSegment - 1);
        var unit = time.IsPlain ? UnitOf(time, meanStep) : new(1);
        NoteReading(time, unit);
        return unit is null
            ? null
            : new(times, time.Resolution, unit.Seconds, row => $"line {group.LineOf(row)}", group.SegmentStarts);
    }

    /// <summary>The rate of the signal, given the one that its times have.</summary>
    public double? Settle(double? rateOfTimes)
    {
        if (settings.Rate is not null || preamble.Rate is not var (stated, line))
            return settings.Rate ?? rateOfTimes;
        string statement = $"line {line} states a rate of {Readable.Number(stated, 9)} Hz";
        if (rateOfTimes is not { } rate)
            settings.Note($"{source.Name}: {statement}. For another give --rate HZ.");
        else if (Math.Abs(rate - stated) > RateTolerance * stated)
        {
            settings.Note($"{source.Name}: {statement}, but the times give {Readable.Number(rate, 9)} Hz, " +
                "which is used. For another give --rate HZ.");
        }
        return rateOfTimes ?? stated;
    }

    private TimeUnit? UnitOf(TimeColumn time, double meanStep)
    {
        int column = time.Columns[0];
        string name = table.Names[column];
        string[] words = Units.Words(name);
        var given = settings.TimeUnit is { } option ? TimeUnit.Named(option) : null;
        if (TimeUnit.InName(name) is { } named)
        {
            if (given is not null && given != named)
                settings.Note($"{source.Name}: {table.Describe(column)} names its unit, so --time-unit is not used.");
            return named;
        }
        if (given is not null)
            return given;

        bool isIndex = words.Any(Units.IsIndexWord);
        if (preamble.TimeUnit is var (unit, line) && !isIndex)
            return TimeUnit.Named(unit, $"as {unit}, which line {line} states");
        if ((settings.Rate ?? preamble.Rate?.Value) is { } rate)
        {
            // Numbers that go up in ones count the samples, and so still show which are lost.
            bool counts = time.Resolution == 1 && meanStep is >= 1 and < 1.5;
            if ((counts ? new(1 / rate) : TimeUnit.ForRate(meanStep, rate)) is { } fitting)
                return fitting;
        }
        if (isIndex || settings.Rate is not null)
            return null;

        const string Options = $"Give --time-unit s, ms, us, ns, min, h or d. {TimeColumn.RateOption}";
        if (name.AsSpan().ContainsAny('(', '[') && words is not [.., "utc" or "unix" or "epoch"])
        {
            return preamble.Rate is not null
                ? null
                : throw source.Fault($"the unit of {table.Describe(column)} is not known. {Options}");
        }
        if (words is ["date" or "datetime" or "timestamp", ..] && time.First is > 30000 and < 60000)
        {
            throw source.Fault($"line {table.Rows[0].Number}: '{time.First}' may be seconds, " +
                $"or a spreadsheet's count of days. {Options}");
        }
        return TimeUnit.Assumed((double)time.First);
    }

    private void NoteReading(TimeColumn time, TimeUnit? unit)
    {
        string column = table.Describe(time.Columns[0]);
        string reading = unit?.Words is { } words ? $"are read {words}. {TimeUnit.Option}" : "";
        const string Guess = "rises steadily, so it holds the times";
        const string Undo = "To read it as a signal, give --time none.";
        string? note = (areTimesGuessed, reading) switch
        {
            (true, "") => $"{column} {Guess}. {Undo}",
            (true, _) => $"{column} {Guess}, which {reading} {Undo}",
            (false, "") => null,
            _ => $"the times in {column} {reading}",
        };
        if (note is not null && !hasNoted)
            settings.Note($"{source.Name}: {note}");
        hasNoted |= note is not null;
    }
}
