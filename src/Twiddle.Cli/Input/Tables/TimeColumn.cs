namespace Twiddle.Cli;

/// <summary>The times of a table's rows. They are one column, or a date and a time of day side by side.</summary>
internal sealed class TimeColumn(Table table, int[] columns, char decimalMark, ByteSource source, ReadSettings settings)
{
    private const int SampleRows = 64, FewestWholeTimes = 8;
    private const string RateOption = "To take the rows as evenly spaced, give --rate HZ.";

    public int[] Columns => columns;

    public static TimeColumn? Find(Table table, char decimalMark, ByteSource source, ReadSettings settings)
    {
        if (settings.Time is { } name)
            return name.Equals("none", StringComparison.OrdinalIgnoreCase) ? null : Of(table.Find(name, "--time"));
        int[] values = [.. Enumerable.Range(0, table.Kinds.Length).Where(table.HoldsValues)];
        int[] stamps = Array.FindAll(values, column => table.Kinds[column] == CellKind.Timestamp);
        if (stamps is [int date, int clock, ..] && HasClock(date) != HasClock(clock))
            return Of(date, clock);
        if (values.Length < 2 && stamps is [])
            return null;
        foreach (int column in values)
        {
            // "t" may be a temperature and "Delay (ms)" a signal, so such a column is the time only if it rises.
            string[] words = Units.Words(table.Names[column]);
            bool isNamedTime = words is [var word, ..] && Units.IsTimeWord(word) && (words.Length == 1 || Units.SecondsIn(words[^1]) is not null);
            bool mayBeTime = words is ["t", ..] || words.Any(Units.IsTimeWord) || (words is [.., var unit] && Units.SecondsIn(unit) is not null && (words.Length > 1 || unit.Length > 1 || unit == "s"));
            if (isNamedTime || (mayBeTime && Steps(table, column, decimalMark) is var steps && 3 * steps.Count(step => step > 0) >= 2 * steps.Length))
                return Of(column);
        }
        return stamps is [int stamp, ..] ? Of(stamp) : table.HasHeader ? null : Unnamed(values[0]);

        TimeColumn Of(params int[] found) => new(table, found, decimalMark, source, settings);

        bool HasClock(int column) => table.Cells(table.Rows[0])[column].Contains(':');

        TimeColumn? Unnamed(int column)
        {
            double[] steps = [.. Steps(table, column, decimalMark).Order()];
            if (steps.Length < 2 || steps[steps.Length / 2] is not (> 0 and var usual) || 5 * steps.Count(step => Math.Abs(step - usual) <= usual / 4) < 4 * steps.Length)
                return null;
            bool isTime = table.Rows.Count >= FewestWholeTimes || !double.IsInteger(usual);
            if (settings.Column is null)
            {
                settings.Note($"{source.Name}: column {column + 1} has no name and rises evenly. It is read as " +
                    (isTime ? "times in seconds; --time none reads it as a signal." : $"a signal; --time {column + 1} reads it as times."));
            }
            return isTime ? Of(column) : null;
        }
    }

    /// <summary>The differences between the first numbers of a column.</summary>
    public static double[] Steps(Table table, int column, char decimalMark)
    {
        double[] values = [.. table.Rows.Take(SampleRows).Select(row => NumberText.TryParseReal(table.Cells(row)[column], decimalMark, out double value) ? value : double.NaN)];
        return [.. values.Zip(values.Skip(1), (before, after) => after - before)];
    }

    /// <summary>The rate in hertz, or null if the times do not give one.</summary>
    public double? FindRate()
    {
        if (table.Rows.Count < 2)
            return null;
        if (columns[0] >= table.Kinds.Length || table.Kinds[columns[0]] != CellKind.Timestamp)
        {
            decimal[] times = Read(cell => NumberText.TryParseReal(cell, decimalMark, out decimal time) ? time : null);
            return SecondsPerUnit(times[0]) is { } unit ? Rate(times, unit) : null;
        }

        // Of the two ways to read 01/02/2024, usually only one gives even steps.
        List<double> rates = [];
        List<InputException> faults = [];
        foreach (bool isDayFirst in table.Cells(table.Rows[0])[columns[0]] is [_, _, _, _, '-', ..] ? [true] : (bool[])[true, false])
        {
            try
            {
                rates.Add(Rate(PastMidnight(Read(cell => Timestamp.Parse(cell, isDayFirst))), 1));
            }
            catch (InputException fault)
            {
                faults.Add(fault);
            }
        }
        return rates.Distinct().Count() switch
        {
            1 => rates[0],
            0 => throw faults.Find(fault => fault.Message.Contains("uneven", StringComparison.Ordinal)) ?? faults[0],
            _ => throw source.Fault($"line {table.Rows[0].Number}: {Cell.Quote(TextAt(0))} may have the day or the month first. {RateOption}"),
        };
    }

    private static decimal[] PastMidnight(decimal[] times)
    {
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i] < Timestamp.SecondsPerDay && times[i - 1] - times[i] > Timestamp.SecondsPerDay / 2)
                times[i] += Math.Round((times[i - 1] - times[i]) / Timestamp.SecondsPerDay) * Timestamp.SecondsPerDay;
        }
        return times;
    }

    private string TextAt(int row) => string.Join(' ', columns.Select(column => table.Cells(table.Rows[row])[column]));

    private decimal[] Read(Func<string, decimal?> parse) => [.. table.Rows.Select(row =>
    {
        string[] cells = table.Cells(row);
        return columns.Sum(column => parse(cells[column]) is { } time && Math.Abs(time) < 1e24m ? time : throw source.Fault(
            $"line {row.Number}: {(cells[column].Length == 0 ? "the time is missing" : $"{Cell.Quote(cells[column])} is not a time")}. {RateOption}"));
    })];

    private decimal? SecondsPerUnit(decimal firstTime)
    {
        string name = table.Names[columns[0]];
        string[] words = Units.Words(name);
        if (words.Select(Units.SecondsIn).LastOrDefault(seconds => seconds is not null) is { } stated)
            return stated;
        if (words.Any(Units.IsIndexWord))
            return null;
        if (name.AsSpan().ContainsAny('(', '[') && words is not [.., "utc" or "unix" or "epoch"])
            throw source.Fault($"the unit of {table.Describe(columns[0])} is not known. {RateOption}");
        if (firstTime < 1e12m)
            return 1;
        // Times since 1970 show their unit by their size.
        string unit = firstTime < 1e15m ? "ms" : firstTime < 1e18m ? "µs" : "ns";
        settings.Note($"{source.Name}: {table.Describe(columns[0])} is read as {unit} since 1970; --rate sets another rate.");
        return Units.SecondsIn(unit);
    }

    private double Rate(decimal[] times, decimal secondsPerUnit)
    {
        var spacing = new Spacing(times);
        return spacing.FindUneven() is not { } row ? spacing.Rate(secondsPerUnit) : throw source.Fault(
            $"line {table.Rows[row].Number}: the times are uneven: {Cell.Quote(TextAt(row))} follows {Cell.Quote(TextAt(row - 1))}, " +
            $"but the usual step is {spacing.UsualStep * (double)secondsPerUnit:G6} s. {RateOption}");
    }
}
