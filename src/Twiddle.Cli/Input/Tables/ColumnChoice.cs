namespace Twiddle.Cli;

/// <summary>The column of one channel, or the two that hold its real and imaginary parts.</summary>
internal sealed record ChannelColumns(string Name, int Real, int? Imaginary = null)
{
    public int[] Columns => Imaginary is { } imaginary ? [Real, imaginary] : [Real];
}

/// <summary>Chooses the columns of a table that are signals.</summary>
internal sealed class ColumnChoice(Table table, char decimalMark, ByteSource source, ReadSettings settings)
{
    private const int FewestTurns = 4, FewestCounts = 32;

    public List<ChannelColumns> Choose(int[] timeColumns)
    {
        List<int> others = [.. Enumerable.Range(0, table.Names.Length).Except(timeColumns)];
        var pairs = Pairs(others);
        if (settings.Column is { } wanted)
        {
            int column = pairs.Find(pair => pair.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))?.Real ?? -1;
            return column >= 0 ? pairs.FindAll(pair => pair.Real == column) : [Alone(table.Find(wanted, "--column"))];
        }

        var signals = others.FindAll(IsSignal);
        if (signals.Count > 1 && signals.FindIndex(column => IsRowNumber(column, timeColumns)) is >= 0 and int counter)
            signals.RemoveAt(counter);
        if (signals.Count > 1 && pairs is [] && timeColumns is [] && settings.Time is null)
            NotePossibleTimes(signals);
        if (signals is [int only] && timeColumns is [] && settings.Time is null)
            NoteIfTimes(only);
        var channels = pairs.Count > 0 ? pairs : signals.ConvertAll(Alone);
        if (channels is [])
        {
            string cause = others.FindIndex(column => table.Names[column].Length > 0) is >= 0 and int named
                ? $"{table.Describe(others[named])} holds no samples"
                : "it has times, but no column of samples";
            throw source.Fault($"{cause}. To read a column as the signal, give --column NAME.");
        }
        var unused = others.Except(channels.SelectMany(channel => channel.Columns)).Where(HoldsAnything).ToList();
        if (timeColumns is [var time, ..] && settings.Rate is null)
            unused.ForEach(column => RefuseRowsInTurns(column, time));
        if (unused.Count > 0)
        {
            string names = string.Join(", ", unused.Take(Limits.NamesInMessage).Select(table.Describe));
            source.Note($"left out: {names}. Choose a column with --column NAME.");
        }
        return channels;
    }

    private ChannelColumns Alone(int column) => new(table.Names[column], column);

    private Trend TrendOf(int column) => new(table, column, decimalMark);

    private IEnumerable<string> CellsOf(int column) => table.Sample.Select(row => row.Cells[column]);

    private bool HoldsAnything(int column) => table.Names[column].Length > 0 || CellsOf(column).Any(cell => cell != "");

    // In a "long" table each time has a row for every channel, and a column names the channel.
    private void RefuseRowsInTurns(int column, int timeColumn)
    {
        string[] labels = [.. CellsOf(column)], times = [.. CellsOf(timeColumn)];
        int turn = Array.IndexOf(labels, labels[0], 1), count = FewestTurns * turn;
        if (turn < 2 || count > labels.Length || labels.Take(turn).Distinct().Count() < turn)
            return;
        bool FitsTurn(int row) => labels[row] == labels[row % turn] && times[row] == times[row - row % turn];
        if (Enumerable.Range(0, count).All(FitsTurn))
        {
            throw source.Fault($"its rows take turns among {turn} channels, which {table.Describe(column)} names. " +
                "Give each channel a column of its own.");
        }
    }

    private void NoteIfTimes(int column)
    {
        bool isNamedSo = Units.Words(table.Names[column]).Any(Units.IsTimeWord);
        if (isNamedSo && TrendOf(column).NeverFalls)
            source.Note($"{table.Describe(column)} looks like times, but is read as the only signal.");
    }

    private void NotePossibleTimes(List<int> signals)
    {
        foreach (int column in signals)
        {
            var trend = TrendOf(column);
            bool isEven = trend.EvenStep is not null && (column == signals[0] || trend.NeverFalls);
            if (!isEven && !trend.RisesSteadily)
                continue;
            string how = isEven ? "evenly" : "steadily";
            source.Note($"{table.Describe(column)} rises {how}, and is read as a signal. " +
                $"If it holds times, give --time {column + 1}.");
            return;
        }
    }

    // A named column with few numbers may still be a signal, whose missing samples must then be reported.
    private bool IsSignal(int column)
    {
        if (table.HoldsValues(column) || table.Names[column] is "")
            return table.HoldsValues(column) && table.Kinds[column] == CellKind.Number;
        var kinds = CellsOf(column).Select(Cell.KindOf).ToList();
        int numbers = kinds.Count(kind => kind == CellKind.Number);
        return kinds[0] == CellKind.Number || (numbers > 0 && numbers >= kinds.Count(kind => kind == CellKind.Text));
    }

    // pandas writes the row numbers under an empty name, and keeps their gaps where rows were dropped. A counter that
    // starts again needs no name.
    private bool IsRowNumber(int column, int[] timeColumns)
    {
        bool isNamedSo = (table.HasHeader || (timeColumns is not [] && column == 0))
            && (table.Names[column] is "" or "Unnamed: 0" || Units.Words(table.Names[column]).Any(Units.IsIndexWord));
        return isNamedSo
            ? TrendOf(column) is { Counts: true } or { IsWhole: true, RisesSteadily: true }
            : settings.IsTimeSeries && table.Sample.Count >= FewestCounts
                && TrendOf(column) is { Counts: true, NeverFalls: false };
    }

    // "re" goes with "im", "I" with "Q", and "left_re" with "left_im".
    private List<ChannelColumns> Pairs(List<int> columns)
    {
        Dictionary<PartName, int> columnOf = [];
        foreach (int column in columns)
            columnOf.TryAdd(SplitName(table.Names[column]), column);
        List<ChannelColumns> pairs = [];
        foreach (int column in columns)
        {
            var name = SplitName(table.Names[column]);
            string? partner = name.Part switch { "re" => "im", "real" => "imag", "i" => "q", _ => null };
            if (partner is null || columnOf[name] != column)
                continue;
            if (columnOf.TryGetValue(name with { Part = partner }, out int imaginary))
                pairs.Add(new(name.Stem, column, imaginary));
        }
        return pairs;
    }

    private static PartName SplitName(string name)
    {
        string bare = name.EndsWith(')') || name.EndsWith(']') ? name.Split('(', '[')[0].TrimEnd() : name;
        int cut = bare.AsSpan().LastIndexOfAny("_ .");
        string part = bare[(cut + 1)..].ToLowerInvariant();
        return new(bare[..Math.Max(cut, 0)], part == "imaginary" ? "imag" : part);
    }

    private sealed record PartName(string Stem, string Part);
}
