namespace Twiddle.Cli;

/// <summary>Weighs the signs of how a table's samples lie: down its columns, along its rows, or wrapped.</summary>
internal sealed class LayoutChoice(
    Table table, char decimalMark, Preamble preamble, ByteSource source, ReadSettings settings)
{
    // A table is far wider than long with this many columns in all, and for each row.
    private const int FewestColumns = 16, ColumnsPerRow = 4;

    // In fewer rows a pattern may be chance.
    private const int FewestRows = 8;

    // Numbers run on from line to line if their steps down a column have this many times the power of those.
    private const double LeastSmoothing = 2.5;

    private readonly int rows = table.MostRows, width = table.Kinds.Length;

    // The last line of a preamble may have as many words as there are columns.
    private bool HasNames => table.HasHeader && !table.Names.Any(name => Cell.IsValue(name) || name.Contains('='));

    public TableLayout Choose()
    {
        // MATLAB and Excel write a vector as one row.
        if (rows == 1 && !table.HasHeader && table.Kinds is [not CellKind.Text, ..])
            return TableLayout.Wrapped;
        if (width < 2 || preamble.Counts.Exists(count => count.Value == rows))
            return TableLayout.Columns;
        var (asWrapped, asRows) = (SignsOfWrapping(), SignsOfRows());
        var (layout, reading, signs) = Weight(asRows) >= Weight(asWrapped)
            ? (TableLayout.Rows, "channels along its rows", asRows)
            : (TableLayout.Wrapped, "one signal with several numbers a line", asWrapped);
        if (Weight(signs) <= 0)
            return TableLayout.Columns;

        string reasons = string.Join(", and ", signs.Where(sign => sign.Weight > 0).Select(sign => sign.Text));
        if (Weight(signs) > 1)
        {
            source.Note($"{reasons}, so it is read as {reading}. Otherwise give --layout columns.");
            return layout;
        }
        string doubt = $"{reasons}. For {reading} give --layout {layout.ToString().ToLowerInvariant()}";
        // A plain transform takes any matrix.
        if (settings.IsTimeSeries)
            throw source.Fault($"{doubt}, and for {width:N0} channels down its columns --layout columns.");
        source.Note($"it is read by columns, but {doubt}.");
        return TableLayout.Columns;
    }

    private static int Weight(List<Sign> signs) => signs.Sum(sign => sign.Weight);

    private static List<Sign> Present(params Sign[] signs) => [.. signs.Where(sign => sign.IsPresent)];

    private List<Sign> SignsOfRows()
    {
        if (width < FewestColumns || width <= rows)
            return [];
        var first = new Trend(table.Sample[0].Cells.Skip(1), decimalMark);
        int forShape = (width >= ColumnsPerRow * rows ? 1 : 0) + (settings.IsTimeSeries ? 1 : 0);
        return Present(
            new(forShape > 0, forShape, $"it has {width:N0} columns but only {rows:N0} rows"),
            new(first.RisesSteadily && !settings.NamesAxes, 1, "its first row rises as times do"),
            new(preamble.Counts.Exists(count => width - count.Value is 0 or 1), 2, "it states that many samples"),
            new(HasNames, -1),
            new(HasTimes(), -3));
    }

    private List<Sign> SignsOfWrapping()
    {
        if (!Array.TrueForAll(table.Kinds, kind => kind == CellKind.Number))
            return [];
        int last = table.Separator.Split(table.Rows[^1]).Length;
        double all = (rows - 1.0) * width + last;
        // A short last line may have been left out as cut off, or filled up with zeros.
        var count = preamble.Counts.Find(count => Math.Abs(count.Value - all) < width && count.Value > rows + 1);
        bool isLong = rows >= FewestRows;
        return Present(
            new(count is not null, 2, $"{count?.Place} counts all its numbers"),
            new(count is null && isLong && preamble.Mentions(all), 1, $"the text above has their count, {all:N0}"),
            new(isLong && last < width && settings.Missing == MissingSamples.Refuse, 1, "its last line is short"),
            new(isLong && RunsOn(), 1, "its numbers run on from each line to the next"),
            new(HasNames, -2),
            new(HasTimes(), -2));
    }

    private bool HasTimes()
    {
        var search = new TimeSearch(table, decimalMark, preamble, settings with { Time = null });
        // Where more columns rise than row numbers and times explain, it is the samples that do.
        int Rising() => Enumerable.Range(0, Math.Min(width, FewestColumns))
            .Count(column => new Trend(table, column, decimalMark) is { EvenStep: > 0 } or { RisesSteadily: true });
        return search.Find() is not [] && (!search.IsGuess || (rows >= FewestRows && Rising() <= 2));
    }

    private bool RunsOn()
    {
        double along = 0, round = 0, down = 0;
        foreach (var (upper, lower) in table.Sample.Zip(table.Sample.Skip(1)))
        {
            if (lower.Number != upper.Number + 1)
                continue;
            along += Power(upper.Cells[0], upper.Cells[1]);
            round += Power(upper.Cells[width - 1], lower.Cells[0]);
            down += Power(upper.Cells[0], lower.Cells[0]);
        }
        // Two channels may well be half a step apart.
        return width > 2 && down > LeastSmoothing * Math.Max(along, round);
    }

    private double Power(string from, string to) =>
        NumberText.TryParseReal(from, decimalMark, out double start)
        && NumberText.TryParseReal(to, decimalMark, out double end)
            ? (end - start) * (end - start)
            : 0;

    /// <summary>A weight of 2 in all decides, and one of 1 leaves two readings.</summary>
    private sealed record Sign(bool IsPresent, int Weight, string Text = "");
}
