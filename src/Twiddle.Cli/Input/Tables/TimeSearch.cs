namespace Twiddle.Cli;

/// <summary>Finds the columns of a table that hold times.</summary>
internal sealed class TimeSearch(Table table, char decimalMark, Preamble preamble, ReadSettings settings)
{
    private const int FewestWholeTimes = 8;

    /// <summary>Whether the times were found by their look alone, so that the user should be told.</summary>
    public bool IsGuess { get; private set; }

    /// <summary>
    /// The table's own times first, then any others. Each is one column, or a date and a time of day.
    /// </summary>
    public List<int[]> Find()
    {
        if (settings.Time is { } name)
            return name.Equals("none", StringComparison.OrdinalIgnoreCase) ? [] : [[table.Find(name, "--time")]];
        int[] first = FindFirst();
        return first is [] ? [] : [first, .. Others(first).Select(column => (int[])[column])];
    }

    private int[] FindFirst()
    {
        int[] columns =
            [.. Enumerable.Range(0, table.Kinds.Length).Where(column => table.Kinds[column] != CellKind.Missing)];
        int[] stamps = Array.FindAll(columns, column => table.Kinds[column] == CellKind.Timestamp);
        int[] values = Array.FindAll(columns, table.HoldsValues);
        if (stamps is [int date, int clock, ..] && HasClock(date) != HasClock(clock))
            return [date, clock];
        foreach (int column in values.Concat(stamps is [] ? columns.Except(values) : []))
        {
            if (table.Names.Length > 1 && IsNamedAsTime(column))
                return [column];
        }
        if (stamps is [int stamp, ..])
            return [stamp];
        if (values.Length < 2)
            return [];

        // Where the preamble speaks of time, a first column that rises is the axis that it means.
        bool isAxis = preamble.SpeaksOfTime && IsAxisName(table.Names[values[0]]);
        int[] found = [.. values.Where(column => TrendOf(column).IsSinceEpoch).Take(1)];
        if (found is [] && isAxis
            && TrendOf(values[0]) is { NeverFalls: true } or { EvenStep: > 0 } or { Counts: true })
            return [values[0]];
        // A "header" with a number in it may be the last line of a preamble.
        if (found is [] && (!table.HasHeader || table.Names.Any(Cell.IsValue)))
            found = ByLook(values);
        IsGuess = found.Length > 0;
        return found;
    }

    private static bool IsAxisName(string name) =>
        Units.Words(name) is var words && (words is ["x", ..] or ["horizontal", ..] || words.Any(Units.IsIndexWord));

    private int[] ByLook(int[] columns)
    {
        bool IsEvenThroughout(int column) => TrendOf(column) is { EvenStep: not null, RisesSteadily: true };

        var first = TrendOf(columns[0]);
        // Row numbers may stand before the times.
        if (first.Counts && columns.Length > 2 && TrendOf(columns[1]).RisesSteadily)
            return [columns[1]];
        // A few whole numbers that rise evenly are more likely a small matrix.
        if (first.EvenStep is { } step && (table.Sample.Count >= FewestWholeTimes || !double.IsInteger(step)))
            return [columns[0]];
        return first.RisesSteadily || (first.Counts && preamble.SpeaksOfTime && table.Sample.Count >= FewestWholeTimes)
            ? [columns[0]]
            : [.. columns.Where(IsEvenThroughout).Take(1)];
    }

    // Some instruments and simulators write a column of times for each channel.
    private IEnumerable<int> Others(int[] first)
    {
        var others = Enumerable.Range(0, table.Names.Length).Except(first);
        if (!IsGuess)
        {
            return others.Where(column => (IsNamedAsTime(column) || table.Names[column] == table.Names[first[0]])
                && (TrendOf(column).NeverFalls || table.Kinds.ElementAtOrDefault(column) == CellKind.Timestamp));
        }
        int[] alternate = [.. others.Where(column => (column - first[0]) % 2 == 0)];
        return table.Names.Length % 2 == 0 && alternate.All(column => TrendOf(column).RisesSteadily) ? alternate : [];
    }

    private Trend TrendOf(int column) => new(table, column, decimalMark);

    private bool HasClock(int column) => table.Sample[0].Cells[column].Contains(':');

    // "t" may be a temperature and "Delay (ms)" a signal, so such a column is the time only if it rises.
    private bool IsNamedAsTime(int column)
    {
        string[] words = Units.Words(table.Names[column]);
        bool endsInUnit = words is [.., var last] && Units.SecondsIn(last) is not null && words is not ["h" or "d"];
        if (words is [var first, ..] && Units.IsTimeWord(first) && (words.Length == 1 || endsInUnit))
            return true;
        bool isShortened = words is ["t" or "ts" or "epoch" or ['t', >= '0' and <= '9'], ..];
        bool isHinted = isShortened || endsInUnit
            || words.Any(word => Units.IsTimeWord(word) || word.Contains("time") || word.Contains("stamp"));
        return isHinted && TrendOf(column) is { IsEmpty: false } and ({ MostlyRises: true } or { NeverFalls: true });
    }
}
