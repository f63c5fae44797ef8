namespace Twiddle.Cli;

/// <summary>Finds the columns of a table that hold its times: none, one, or a date and a time of day.</summary>
internal sealed class TimeSearch(Table table, char decimalMark, ByteSource source, ReadSettings settings)
{
    private const int SampleRows = 64, FewestWholeTimes = 8;

    /// <summary>The differences between the first numbers of a column.</summary>
    public static double[] Steps(Table table, int column, char decimalMark)
    {
        double Number(TextLine row) => NumberText.TryParseReal(table.Cells(row)[column], decimalMark, out double value) ? value : double.NaN;
        double[] values = [.. table.Rows.Take(SampleRows).Select(Number)];
        return [.. values.Zip(values.Skip(1), (before, after) => after - before)];
    }

    /// <summary>The step by which most of a column's first numbers rise, if there is one.</summary>
    public static double? EvenStep(Table table, int column, char decimalMark)
    {
        double[] steps = Steps(table, column, decimalMark);
        Array.Sort(steps);
        return steps.Length >= 2 && steps[steps.Length / 2] is > 0 and var usual && 5 * steps.Count(step => Math.Abs(step - usual) <= usual / 4) >= 4 * steps.Length
            ? usual
            : null;
    }

    public int[] Find()
    {
        if (settings.Time is { } name)
            return name.Equals("none", StringComparison.OrdinalIgnoreCase) ? [] : [table.Find(name, "--time")];
        int[] columns = [.. Enumerable.Range(0, table.Kinds.Length).Where(column => table.Kinds[column] != CellKind.Missing)];
        int[] stamps = Array.FindAll(columns, column => table.Kinds[column] == CellKind.Timestamp), values = Array.FindAll(columns, table.HoldsValues);
        if (stamps is [int date, int clock, ..] && HasClock(date) != HasClock(clock))
            return [date, clock];
        foreach (int column in values.Concat(stamps is [] ? columns.Except(values) : []))
        {
            if (columns.Length > 1 && IsNamedAsTime(column))
                return [column];
        }
        // A "header" with a number in it may be the last line of a preamble.
        bool isUnnamed = !table.HasHeader || table.Names.Any(Cell.IsValue);
        return stamps is [int stamp, ..] ? [stamp] : values.Length > 1 && isUnnamed && LooksLikeTime(values[0]) ? [values[0]] : [];
    }

    private bool HasClock(int column) => table.Cells(table.Rows[0])[column].Contains(':');

    // "t" may be a temperature and "Delay (ms)" a signal, so such a column is the time only if it rises.
    private bool IsNamedAsTime(int column)
    {
        string[] words = Units.Words(table.Names[column]);
        bool endsInUnit = words is [.., var last] && Units.SecondsIn(last) is not null && words is not ["h" or "d"];
        if (words is [var first, ..] && Units.IsTimeWord(first) && (words.Length == 1 || endsInUnit))
            return true;
        return (words is ["t", ..] || words.Any(Units.IsTimeWord) || endsInUnit)
            && Steps(table, column, decimalMark) is var steps && 3 * steps.Count(step => step > 0) >= 2 * steps.Length;
    }

    // A few whole numbers that rise evenly are more likely a small matrix.
    private bool LooksLikeTime(int column)
    {
        if (EvenStep(table, column, decimalMark) is not { } step || (table.Rows.Count < FewestWholeTimes && double.IsInteger(step)))
            return false;
        settings.Note($"{source.Name}: column {column + 1} rises evenly, so it is read as times in seconds. To read it as a signal, give --time none.");
        return true;
    }
}
