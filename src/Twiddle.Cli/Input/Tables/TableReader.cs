using System.Numerics;

namespace Twiddle.Cli;

/// <summary>Turns the columns of a table into the channels of a signal.</summary>
internal sealed class TableReader(Table table, char decimalMark, ByteSource source, ReadSettings settings)
{
    public static Signal Open(ByteSource source, ReadSettings settings)
    {
        var table = new Table(source, settings);
        char decimalMark = new Dialect(source, settings).FindDecimalMark(table);
        int[] timeColumns = new TimeSearch(table, decimalMark, source, settings).Find();
        var time = timeColumns is [] ? null : new TimeColumn(table, timeColumns, decimalMark, source, settings);
        var channels = new ColumnChoice(table, decimalMark, source, settings).Choose(timeColumns);
        return new TableReader(table, decimalMark, source, settings).Read(channels, time);
    }

    private TableSignal Read(List<ChannelColumns> channels, TimeColumn? time)
    {
        bool isComplex = channels.Exists(channel => channel.Imaginary is not null) || table.Rows.Exists(row =>
            row.Text.Span.ContainsAny("ijIJ") && table.Cells(row) is var cells && channels.Exists(channel => NumberText.IsComplex(cells[channel.Real])));
        string[] names = [.. channels.Select(channel => channel.Name)];
        var layout = new Layout(channels.Count == 1 ? [] : [channels.Count], isComplex) { Names = names, Unit = Units.SharedBy(names) };
        double[] numbers = new double[Limits.CheckNumbers((double)table.Rows.Count * layout.NumbersPerFrame, source.Name)];
        int count = 0;
        foreach (var row in table.Rows)
        {
            string[] cells = table.Cells(row);
            foreach (var channel in channels)
            {
                var value = Parse(cells, channel.Real, row);
                numbers[count++] = value.Real;
                if (isComplex)
                    numbers[count++] = channel.Imaginary is { } column ? Parse(cells, column, row).Real : value.Imaginary;
            }
        }
        for (int part = 0; settings.Missing == MissingSamples.Interpolate && part < layout.NumbersPerFrame; part++)
            Interpolate(numbers.AsSpan(part), layout.NumbersPerFrame);

        layout = table.IsOneRow ? new([], isComplex) : layout with { SampleRate = settings.Rate ?? time?.FindRate() };
        return new(source, layout, numbers, decimalMark,
            table.Rows.SelectMany(row => table.Cells(row) is var cells ? channels.Select(channel => (row.Number, cells[channel.Real])) : []));
    }

    private Complex Parse(string[] cells, int column, TextLine row)
    {
        string cell = cells[column];
        if (NumberText.TryParse(cell, decimalMark, out var value))
            return value;
        string place = $"line {row.Number}, {table.Describe(column)}";
        if (Cell.IsMissing(cell))
        {
            return settings.Missing switch
            {
                MissingSamples.Zero => Complex.Zero,
                MissingSamples.Interpolate => Complex.NaN,
                _ => throw source.Fault($"{place}: a sample is missing{(cell is "" ? "" : $" ({Cell.Quote(cell)})")}. Give --missing zero or --missing interpolate."),
            };
        }
        throw source.Fault($"{place}: {Cell.Quote(cell)} " + (Cell.KindOf(cell) == CellKind.Number
            ? $"does not have the decimal {(decimalMark == '.' ? "point" : "comma")} of the other numbers. Correct it, or give --decimal comma or --decimal point."
            : "is not a finite number. Correct it, or choose the samples with --column NAME or --lines FIRST-LAST."));
    }

    // Draws a line across each gap. A gap at either end takes the nearest sample.
    private void Interpolate(Span<double> numbers, int step)
    {
        for (int start = 0; start < numbers.Length; start += step)
        {
            int end = start, before = start - step;
            while (end < numbers.Length && double.IsNaN(numbers[end]))
                end += step;
            if (before < 0 && end >= numbers.Length)
                throw source.Fault("a column has no sample to interpolate from. Choose another with --column NAME.");
            double left = numbers[before < 0 ? end : before], right = numbers[end >= numbers.Length ? before : end];
            for (; start < end; start += step)
                numbers[start] = left + (right - left) * (start - before) / (end - before);
        }
    }
}

/// <summary>The samples of a table. It keeps their text, since a double cannot hold every long integer.</summary>
internal sealed class TableSignal(ByteSource source, Layout layout, double[] numbers, char decimalMark, IEnumerable<(int Line, string Text)> cells)
    : StoredSignal(source, layout, numbers.Length / layout.NumbersPerFrame, Constant(numbers))
{
    public override long[] ReadIntegers() => [.. cells.Select((cell, index) =>
    {
        decimal value = 0;
        bool isNumber = Cell.IsMissing(cell.Text)
            ? decimal.TryParse($"{Numbers[index]}", out value)
            : NumberText.TryParseReal(cell.Text, decimalMark, out value) && (value != 0 || Numbers[index] == 0);
        return isNumber && decimal.IsInteger(value) && value is >= long.MinValue and <= long.MaxValue
            ? (long)value
            : throw NotAnInteger($"a sample on line {cell.Line}", Cell.Quote(cell.Text));
    })];

    private static Func<double[]> Constant(double[] numbers) => () => numbers;
}
