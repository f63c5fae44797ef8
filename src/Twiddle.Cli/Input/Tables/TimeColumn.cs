namespace Twiddle.Cli;

/// <summary>The times of a table's rows. They are one column, or a date and a time of day side by side.</summary>
internal sealed class TimeColumn(Table table, int[] columns, char decimalMark, ByteSource source, ReadSettings settings)
{
    private const string RateOption = "To take the rows as evenly spaced, give --rate HZ.";

    /// <summary>The rate in hertz, or null if the times do not give one.</summary>
    public double? FindRate()
    {
        if (table.Rows.Count < 2)
            return null;
        if (columns[0] >= table.Kinds.Length || table.Kinds[columns[0]] != CellKind.Timestamp)
        {
            if (WithUnit(TextAt(0)) is not null)
                return Rate(Read(WithUnit), 1);
            decimal[] times = Read(Number);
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

    private decimal? Number(string cell) => NumberText.TryParseReal(cell, decimalMark, out decimal time) && Math.Abs(time) < 1e22m ? time : null;

    // The seconds in a cell such as "0.5 ms".
    private decimal? WithUnit(string cell)
    {
        int end = cell.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return Number(cell[..end]) * Units.SecondsIn(cell[end..].Trim());
    }

    private string TextAt(int row) => string.Join(' ', columns.Select(column => table.Cells(table.Rows[row])[column]));

    private decimal[] Read(Func<string, decimal?> parse) => [.. table.Rows.Select(row =>
    {
        string[] cells = table.Cells(row);
        return columns.Sum(column => parse(cells[column]) ?? throw source.Fault(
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
        if (words is ["date" or "datetime" or "timestamp", ..] && firstTime is > 30000 and < 60000)
            throw source.Fault($"line {table.Rows[0].Number}: {Cell.Quote(TextAt(0))} may be seconds, or a spreadsheet's count of days. {RateOption}");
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
