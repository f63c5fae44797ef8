namespace Twiddle.Cli;

/// <summary>Reads the cells that hold a row's time: one column, or a date and a time of day side by side.</summary>
internal sealed class TimeColumn
{
    // A first time above this is taken off the others as a decimal, since a double would lose their last digits.
    private const decimal LargeOrigin = 1000, LargestTime = 1e22m;

    private readonly Table table;
    private readonly char decimalMark;
    private readonly Func<string, decimal?>[] parsers;
    private readonly bool isStamp;
    private decimal previous;
    private int largestPower = int.MinValue, mostDigits;

    public TimeColumn(Table table, int[] columns, char decimalMark)
    {
        (this.table, Columns, this.decimalMark) = (table, columns, decimalMark);
        string first = table.Sample[0].Cells[columns[0]];
        isStamp = Cell.KindOf(first) == CellKind.Timestamp
            || table.Kinds.ElementAtOrDefault(columns[0]) == CellKind.Timestamp;
        IsPlain = !isStamp && WithUnit(first) is null;
        parsers = isStamp ? StampParsers(IsDayFirst()) : [IsPlain ? Number : WithUnit];

        foreach (var row in table.Sample)
        {
            if (Parse(row.Cells, parsers) is { } time and not 0)
                NoticeDigits(time);
        }
        First = previous = Parse(table.Sample[0].Cells, parsers) ?? 0;
        Origin = Math.Abs(First) > LargeOrigin ? First : 0;
    }

    public int[] Columns { get; }

    /// <summary>Whether the cells are bare numbers. Otherwise they show their unit, and are read as seconds.</summary>
    public bool IsPlain { get; }

    public decimal First { get; }

    /// <summary>What is taken off each time.</summary>
    public decimal Origin { get; }

    /// <summary>One unit of the last digit that was written.</summary>
    public double Resolution => mostDigits == 0 ? 0 : Math.Pow(10, largestPower + 1 - mostDigits);

    /// <summary>Why the times cannot be used, once that is known.</summary>
    public string? Fault { get; private set; }

    /// <summary>The time of the next row, less <see cref="Origin"/>.</summary>
    public double Read(string[] cells, int line)
    {
        if (Fault is not null)
            return double.NaN;
        if (Parse(cells, parsers) is not { } time)
        {
            string text = TextOf(cells);
            string cause = text.Length == 0 ? "the time is missing" : $"{Cell.Quote(text)} is not a time";
            Fault = $"line {line}: {cause}. {Timing.RateOption}";
            return double.NaN;
        }
        // A time of day starts again at midnight.
        if (isStamp && time < Timestamp.SecondsPerDay && previous - time > Timestamp.SecondsPerDay / 2)
            time += Math.Round((previous - time) / Timestamp.SecondsPerDay) * Timestamp.SecondsPerDay;
        previous = time;
        return (double)(time - Origin);
    }

    // Whether the writer kept decimals or significant digits, the largest time has the coarsest last digit.
    private void NoticeDigits(decimal time)
    {
        int power = (int)Math.Floor(Math.Log10(Math.Abs((double)time)));
        largestPower = Math.Max(largestPower, power);
        mostDigits = Math.Max(mostDigits, power + 1 + time.Scale);
    }

    private Func<string, decimal?>[] StampParsers(bool isDayFirst) =>
        Array.ConvertAll(Columns, _ => (Func<string, decimal?>)new TimestampRun(isDayFirst).Parse);

    private decimal? Parse(string[] cells, Func<string, decimal?>[] parse)
    {
        decimal? sum = parse[0](cells[Columns[0]]);
        return Columns.Length == 1 ? sum : sum + parse[1](cells[Columns[1]]);
    }

    // Of the two ways to read 01/02/2024, the right one has fewer odd steps, and otherwise the shorter span.
    private bool IsDayFirst()
    {
        if (table.Sample[0].Cells[Columns[0]] is [_, _, _, _, '-', ..])
            return true;
        var (dayFirst, monthFirst) = (Judge(isDayFirst: true), Judge(isDayFirst: false));
        if (dayFirst is (0, 0, _) && monthFirst is (0, 0, _) && dayFirst.Span != monthFirst.Span)
        {
            var row = table.Sample[0];
            Fault = $"line {row.Number}: {Cell.Quote(TextOf(row.Cells))} may have the day or the month first. " +
                Timing.RateOption;
        }
        return dayFirst.CompareTo(monthFirst) <= 0;
    }

    private (int Unreadable, int OddSteps, decimal Span) Judge(bool isDayFirst)
    {
        var parse = StampParsers(isDayFirst);
        decimal[] times = [.. table.Sample.Select(row => Parse(row.Cells, parse)).OfType<decimal>()];
        decimal[] steps = [.. times.Zip(times.Skip(1), (before, after) => after - before).Order()];
        int odd = steps.Count(step => step != steps[steps.Length / 2]);
        return (table.Sample.Count - times.Length, odd, steps.Sum(Math.Abs));
    }

    private string TextOf(string[] cells) => string.Join(' ', Columns.Select(column => cells[column])).Trim();

    private decimal? Number(string cell) =>
        NumberText.TryParseReal(cell, decimalMark, out decimal time) && Math.Abs(time) < LargestTime ? time : null;

    // The seconds in a cell such as "0.5 ms".
    private decimal? WithUnit(string cell)
    {
        int end = cell.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return Number(cell[..end]) * Units.SecondsIn(cell[end..].Trim());
    }
}
