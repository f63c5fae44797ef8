using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Cli;

/// <summary>
/// Goes through all the rows of a table and puts their numbers into the groups. A sample to be interpolated is NaN.
/// </summary>
internal sealed class RowReader(
    Table table, char decimalMark, ColumnGroup[] groups, ByteSource source, ReadSettings settings)
{
    // Lines that start with a word. What follows them shows whether they are a repeated header or damaged samples.
    private readonly List<TextLine> interruption = [];
    private int rows, overRange, firstOverRangeLine;

    /// <summary>Told of the lines of each header that is repeated among the samples.</summary>
    public required Action<List<TextLine>> OnRepeatedHeader { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read()
    {
        var plain = NewPlainRow();
        var (first, last) = (table.Rows[0].Number, table.Rows[^1].Number);
        for (var scanner = table.Text.Scan(); scanner.MoveNext() && scanner.Number <= last;)
        {
            if (scanner.Number < first || scanner.IsComment)
                continue;
            if (++rows > table.MostRows)
                throw source.Fault("it changed while it was read.");
            if (plain is not null && plain.TryRead(scanner.Bytes))
                AddPlain(plain.Values, scanner.Number);
            else
                AddAny(table.RowAt(scanner));
        }
        EndInterruption();
        NoteOverRange();
    }

    private PlainRow? NewPlainRow()
    {
        if (Array.Exists(groups, group => group.Time is { IsPlain: false }))
            return null;
        var plain = new PlainRow(table.Separator, decimalMark, table.Names.Length);
        foreach (var group in groups)
        {
            foreach (int column in group.Columns)
                plain.Want(column);
            if (group.Time is { } time)
                plain.Want(time.Columns[0], time.Origin);
        }
        return plain;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPlain(double[] values, int line)
    {
        if (interruption.Count > 0)
            EndInterruption();
        foreach (var group in groups)
        {
            int row = group.AddRow(line);
            if (group.Time is { } time)
                group.Times[row] = values[time.Columns[0]];
            int[] columns = group.Columns;
            for (int i = 0; i < columns.Length; i++)
                group.Numbers[i][row] = values[columns[i]];
        }
    }

    private void AddAny(TextLine line)
    {
        string[] cells = table.Separator.Split(line);
        bool mayBeHeader = rows > 1 && table.Above.Count > 0 && interruption.Count <= 2 * table.Above.Count;
        if (mayBeHeader && (table.LabelOf(cells) is not null || table.RepeatsTextAbove(line, cells)))
        {
            interruption.Add(line);
            return;
        }
        EndInterruption();
        Add(cells, line.Number);
    }

    private void EndInterruption()
    {
        if (interruption is [])
            return;
        bool Repeats(TextLine line) => table.RepeatsTextAbove(line, table.Separator.Split(line));
        if (interruption.TrueForAll(Repeats) || (table.IsTextAbove(interruption[^1]) && Repeats(interruption[^1])))
        {
            OnRepeatedHeader(interruption);
            foreach (var group in groups)
                group.SegmentStarts.Add(group.Count);
        }
        else
        {
            foreach (var line in interruption)
                Add(table.Separator.Split(line), line.Number);
        }
        interruption.Clear();
    }

    private void Add(string[] cells, int line)
    {
        foreach (string[] row in table.RowsIn(cells))
            AddRow(table.Fitted(row, line), line);
    }

    private void AddRow(string[] cells, int line)
    {
        foreach (var group in groups)
        {
            if (HasNoRow(group, cells))
                continue;
            int row = group.AddRow(line);
            if (group.Time is { } time)
                group.Times[row] = time.Read(cells, line);
            for (int i = 0; i < group.Columns.Length; i++)
            {
                string cell = cells[group.Columns[i]];
                var value = Parse(cell, group.Columns[i], line);
                group.Numbers[i][row] = value.Real;
                if (NumberText.IsComplex(cell))
                    (group.ImaginaryParts[i] ??= new double[table.MostRows])[row] = value.Imaginary;
            }
        }
    }

    // Channels with times of their own need not be equally long. Other cells of the row then hold numbers.
    private static bool HasNoRow(ColumnGroup group, string[] cells)
    {
        if (group.Time is null || cells[group.Time.Columns[0]].Length > 0)
            return false;
        return group.Columns.All(column => cells[column].Length == 0) && cells.Count(Cell.IsValue) >= 2;
    }

    private Complex Parse(string cell, int column, int line)
    {
        bool isNumber = NumberText.TryParse(cell, decimalMark, out var value);
        if (isNumber && !Cell.IsOverRange(value.Real))
            return value;
        bool isOverRange = isNumber || Cell.IsOverRange(cell);
        bool isAbsent = isOverRange || Cell.IsMissing(cell);
        if (isOverRange && overRange++ == 0)
            firstOverRangeLine = line;
        if (isAbsent && settings.Missing != MissingSamples.Refuse)
            return settings.Missing == MissingSamples.Zero ? 0 : double.NaN;

        const string MissingOptions = "Give --missing zero or --missing interpolate.";
        string mark = decimalMark == '.' ? "point" : "comma", quoted = Cell.Quote(cell);
        string cause = isOverRange ? $"{quoted} is no finite number: the sample was over range. {MissingOptions}"
            : isAbsent ? $"a sample is missing{(cell is "" ? "" : $" ({quoted})")}. {MissingOptions}"
            : Cell.KindOf(cell) == CellKind.Number
                ? $"{quoted} does not have the decimal {mark} of the other numbers. " +
                    "Correct it, or give --decimal comma or --decimal point."
                : $"{quoted} is not a finite number. " +
                    "Correct it, or choose the samples with --column NAME or --lines FIRST-LAST.";
        throw source.Fault($"line {line}, {table.Describe(column)}: {cause}");
    }

    private void NoteOverRange()
    {
        if (overRange > 0)
        {
            source.Note($"samples over range: {overRange:N0}, the first on line {firstOverRangeLine}. " +
                "They are treated as missing, so amplitudes may read low.");
        }
    }
}
