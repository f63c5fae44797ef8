namespace Twiddle.Cli;

/// <summary>Turns the columns of a table into the channels of a signal.</summary>
internal sealed class TableReader
{
    private readonly ByteSource source;
    private readonly ReadSettings settings;
    private readonly Table table;
    private readonly char decimalMark;
    private readonly Preamble preamble;
    private readonly Timing timing;
    private readonly List<int> repeatedHeaders = [];
    private bool hasToldOfTimes;

    private TableReader(TableText text, ByteSource source, ReadSettings settings, Preamble? given = null)
    {
        (this.source, this.settings) = (source, settings);
        table = new(text, source, settings);
        decimalMark = new Dialect(source, settings).FindDecimalMark(table);
        preamble = given ?? new(table.Above, table.HeaderLines, table.Separator, decimalMark);
        timing = new(preamble.Rates, preamble.TimeUnit, source, settings);
    }

    public static Signal Open(ByteSource source, ReadSettings settings) =>
        new TableReader(new(source), source, settings).InItsLayout().Read();

    private TableReader InItsLayout()
    {
        var layout = settings.Layout ?? new LayoutChoice(table, decimalMark, preamble, source, settings).Choose();
        var settled = settings with { Layout = layout, DecimalMark = decimalMark };
        if (layout == TableLayout.Wrapped && !table.IsWrapped)
            return new(table.Text, source, settled);
        if (layout != TableLayout.Rows)
            return this;
        table.Notes.ForEach(source.Note);
        var turned = new ByteSource(table.Turned(), $"{source.Name}, turned") { Listener = settings.Note };
        source.Dispose();
        return new(new(turned), turned, settled with { Lines = default }, preamble);
    }

    private TableSignal Read()
    {
        table.Notes.ForEach(source.Note);
        if (table.Kinds.Length > Limits.Channels)
            throw source.Fault($"it has more than {Limits.Channels:N0} columns, the limit.");
        var search = new TimeSearch(table, decimalMark, preamble, settings);
        var times = search.Find();
        var channels =
            new ColumnChoice(table, decimalMark, source, settings).Choose([.. times.SelectMany(columns => columns)]);
        Limits.CheckNumbers((double)table.MostRows * channels.Sum(channel => channel.Columns.Length), source.Name);
        var groups = Group(channels, times);
        new RowReader(table, decimalMark, groups, source, settings) { OnRepeatedHeader = CheckRepeatedHeader }.Read();
        NoteSkippedLines(groups[0]);
        CheckCount(groups[0].Count, channels.Count);

        bool isComplex = Array.Exists(groups, group => group.IsComplex);
        Track[] tracks =
            Array.ConvertAll(groups, group => new Track(TimelineOf(group, search.IsGuess), Series(group, isComplex)));
        var (series, rate, keepsRows) = new Regridding(source, settings).Apply(tracks);

        string[] names = [.. channels.Select(channel => channel.Name)];
        var layout = new Layout(channels.Count == 1 ? [] : [channels.Count], isComplex)
        {
            Names = names,
            Unit = Units.SharedBy(names),
            SampleRate = timing.Settle(rate),
        };
        bool areCells = keepsRows && Array.TrueForAll(groups, group => group.Count == table.MostRows);
        return new(source, layout, series, decimalMark, areCells ? CellsOf(channels) : null);
    }

    // The group's times in seconds, or null if it has none that tell the rate.
    private Timeline? TimelineOf(ColumnGroup group, bool isGuess)
    {
        if (group.Time is not { } time || group.Count < 2)
            return null;
        var times = new ArraySegment<double>(group.Times, 0, group.Count);
        if (timing.IsRateKnown && (time.Fault is not null || !times.AsSpan().ContainsAnyExcept(times[0])))
            return null;
        if (time.Fault is { } fault)
            throw source.Fault(fault);

        string place = table.Describe(time.Columns[0]);
        bool areWhole = time is { IsPlain: true, Resolution: 1 };
        if (areWhole && group.SegmentStarts is [] && Timeline.Unwrap(times))
            source.Note($"{place} starts again as a counter does, and is counted on.");
        int firstSegment = group.SegmentStarts is [> 1 and int start, ..] ? start : times.Count;
        double step = (times[firstSegment - 1] - times[0]) / (firstSegment - 1);
        var unit = time.IsPlain
            ? timing.UnitOf(table.Names[time.Columns[0]], place, (double)time.First, step, areWhole)
            : new(1);
        string reading = unit?.Words is { } words ? $" are read {words}. For another unit give {TimeUnit.Option}" : "";
        if (!hasToldOfTimes && (isGuess || reading != ""))
        {
            hasToldOfTimes = true;
            source.Note(!isGuess ? $"the times in {place}{reading}."
                : $"{place} rises steadily, so it holds the times{(reading is "" ? "" : ", which")}{reading}. " +
                    "To read it as a signal, give --time none.");
        }
        return unit is null
            ? null
            : new(times, time.Resolution, unit.Seconds, row => $"line {group.LineOf(row)}", group.SegmentStarts);
    }

    private void CheckCount(int rows, int channels)
    {
        bool isPart = settings.Lines != default || repeatedHeaders.Count > 0;
        if (!isPart && preamble.Counts is [var (count, place, _), ..] counts
            && !counts.Exists(stated => stated.Value == rows || stated.Value == (double)rows * channels))
        {
            source.Note($"{place} states {count:N0} samples, but there are {rows:N0}, which are read." +
                (rows < count ? " The file may be cut short." : ""));
        }
    }

    // Where times and channels take turns, each channel goes with the times on its own side. Otherwise the first times
    // serve all.
    private ColumnGroup[] Group(List<ChannelColumns> channels, List<int[]> times)
    {
        if (times is [])
            return [new(null, channels, table.MostRows)];
        int[][] inOrder = [.. times.OrderBy(columns => columns[0])];
        bool takeTurns = inOrder.Zip(inOrder.Skip(1)).All(pair => pair.Second[0] > pair.First.Max() + 1);
        bool areAfter = inOrder[^1][0] == table.Names.Length - 1 && inOrder[0][0] > 0;
        int[] TimesOf(ChannelColumns channel) => !takeTurns ? times[0]
            : areAfter ? inOrder.FirstOrDefault(columns => columns[0] > channel.Real, times[0])
            : inOrder.LastOrDefault(columns => columns[0] < channel.Real, inOrder[0]);

        var groups = channels.GroupBy(TimesOf).ToList();
        var unused =
            times.Except(groups.Select(group => group.Key)).Select(columns => table.Describe(columns[0])).ToList();
        if (unused.Count > 0 && settings.Column is null)
        {
            source.Note($"other times are left out: {string.Join(", ", unused)}. " +
                "Choose the times with --time NAME.");
        }
        return [.. groups.Select(
            group => new ColumnGroup(new(table, group.Key, decimalMark), [.. group], table.MostRows))];
    }

    private ArraySegment<double>[] Series(ColumnGroup group, bool isComplex)
    {
        if (group.Count == 0)
        {
            throw source.Fault($"{table.Describe(group.Columns[0])} holds no samples. " +
                "Choose another with --column NAME.");
        }
        var series = group.ToSeries(isComplex);
        if (settings.Missing == MissingSamples.Interpolate && !MissingValues.TryInterpolate(series, isComplex))
            throw source.Fault("a column has no sample to interpolate from. Choose another with --column NAME.");
        return [.. series];
    }

    private void CheckRepeatedHeader(List<TextLine> lines)
    {
        repeatedHeaders.Add(lines[0].Number);
        var repeated = new Preamble(lines, 0, table.Separator, decimalMark);
        if (repeated.Rates is [var rate, ..] && preamble.Rates is [var first, ..] && rate.Value != first.Value)
        {
            throw source.Fault($"{rate.Place} states another rate than {first.Place}. " +
                $"Choose one segment, as in --lines 1-{lines[0].Number - 1}.");
        }
    }

    private void NoteSkippedLines(ColumnGroup group)
    {
        if (repeatedHeaders is [var line, ..])
        {
            source.Note($"the header is repeated on line {line}, " +
                $"and the {repeatedHeaders.Count + 1} segments are joined. " +
                "Choose one with --lines FIRST-LAST.");
        }
        else if (table is { Kinds.Length: 1, IsWrapped: false } && group.FirstSkippedLine is { } skipped)
        {
            // A spreadsheet saves the empty cell of a single column as an empty line.
            source.Note($"lines with no sample, such as line {skipped}, are passed over. " +
                "For a missing sample write NaN.");
        }
    }

    private IEnumerable<(int Line, string Text)> CellsOf(List<ChannelColumns> channels) =>
        from scanner in table.ScanRows()
        from row in table.RowsIn(table.Separator.Split(table.RowAt(scanner)))
        let cells = table.Fitted(row, scanner.Number)
        from channel in channels
        select (scanner.Number, cells[channel.Real]);
}
