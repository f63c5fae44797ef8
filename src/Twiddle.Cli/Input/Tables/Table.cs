namespace Twiddle.Cli;

/// <summary>Finds the rows of samples in a text file, the columns that hold values, and the header above them.</summary>
internal sealed class Table
{
    private const int SampleRows = 64;
    private readonly ByteSource source;
    private readonly ReadSettings settings;

    public Table(ByteSource source, ReadSettings settings)
    {
        (this.source, this.settings) = (source, settings);
        var all = TextLine.Split(TextDecoder.Read(source), source);
        Rows = all.FindAll(line => !line.IsComment && !(line.Number < settings.Lines.First) && !(line.Number > settings.Lines.Last));
        Separator = new Dialect(source, settings).FindSeparator(Rows, all);
        Kinds = FindKinds(Rows.FindLastIndex(HasValue));
        if (settings.Lines.Last is null)
            DropFooter();
        if (settings.Lines.First is null)
            DropPreamble();
        if (Kinds.Length == 1)
            NoteEmptyRow();
        Names = FindNames(all[..all.FindIndex(line => line.Number == Rows[0].Number)]);
        HasHeader = Names.Any(name => name.Length > 0);
    }

    public List<TextLine> Rows { get; }

    public Separator Separator { get; }

    /// <summary>What most cells of each column hold.</summary>
    public CellKind[] Kinds { get; }

    /// <summary>The name of each column with its unit, or an empty string. There may be more names than <see cref="Kinds"/>.</summary>
    public string[] Names { get; }

    public bool HasHeader { get; }

    /// <summary>MATLAB and Excel write a vector as one row with no header.</summary>
    public bool IsOneRow => Rows.Count == 1 && !HasHeader;

    public string Describe(int column) => Names[column].Length > 0 ? $"column {Cell.Quote(Names[column])}" : $"column {column + 1}";

    public bool HoldsValues(int column) => column < Kinds.Length && Kinds[column] is CellKind.Number or CellKind.Timestamp;

    /// <summary>The cells of a row, one for each name.</summary>
    public string[] Cells(TextLine row)
    {
        string[] cells = Separator.Split(row);
        if (cells.Length > Names.Length)
        {
            throw source.Fault($"line {row.Number} has {cells.Length} cells, but the table has {Names.Length} columns. " +
                "If the samples end or start elsewhere, give their lines, as in --lines 3-1002.");
        }
        return cells.Length == Names.Length ? cells : [.. cells, .. Enumerable.Repeat("", Names.Length - cells.Length)];
    }

    /// <summary>The column of that name, with or without its unit, or of that number.</summary>
    public int Find(string name, string option)
    {
        var columns = Enumerable.Range(0, Names.Length);
        int[] found = [.. columns.Where(column => Names[column] == name)];
        if (found is [])
            found = [.. columns.Where(column => Names[column].Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))];
        if (found is [])
            found = [.. columns.Where(column => Names[column].Split('(', '[')[0].Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))];
        if (found is [] && int.TryParse(name, out int number) && number >= 1 && number <= Names.Length)
            found = [number - 1];
        string choices = HasHeader ? string.Join(", ", Names.Take(20).Select(Cell.Quote)) + " or " : "";
        return found is [int only] ? only : throw source.Fault(found is []
            ? $"there is no column {Cell.Quote(name)}. Give {option} {choices}a number from 1 to {Names.Length}."
            : $"columns {found[0] + 1} and {found[1] + 1} are both called {Cell.Quote(name)}. Give {option} a number.");
    }

    // A rule under the header, or a line of units that has none to give.
    private static bool IsDashes(string[] cells) => cells.All(cell => cell.Trim('-', '=', ':').Length == 0);

    private bool HasValue(TextLine line) => Separator.Split(line).Any(Cell.IsValue);

    private CellKind[] FindKinds(int lastRow)
    {
        List<CellKind[]> sample = [];
        for (int row = lastRow; row >= 0 && sample.Count < SampleRows && HasValue(Rows[row]); row--)
            sample.Add(Array.ConvertAll(Separator.Split(Rows[row]), Cell.KindOf));
        if (sample is [])
        {
            throw source.Fault(Rows is [] ? "it holds no samples."
                : $"it holds no samples: there is no number on line {Rows[^1].Number}, {Cell.Quote(Rows[^1].Text.ToString())}, or above it.");
        }
        if (Rows.Count > 1 && sample.Max(row => row.Length) > Limits.Channels)
            throw source.Fault($"it has more than {Limits.Channels:N0} columns, the limit.");
        var kinds = new CellKind[sample.Max(row => row.Length)];
        for (int column = 0; column < kinds.Length; column++)
        {
            int Count(CellKind kind) => sample.Count(row => (column < row.Length ? row[column] : CellKind.Missing) == kind);
            int numbers = Count(CellKind.Number), timestamps = Count(CellKind.Timestamp);
            kinds[column] = 2 * (numbers + timestamps) > sample.Count
                ? (timestamps > numbers ? CellKind.Timestamp : CellKind.Number)
                : Count(CellKind.Text) > 0 ? CellKind.Text : CellKind.Missing;
        }
        return kinds[..(Array.FindLastIndex(kinds, kind => kind != CellKind.Missing) + 1)];
    }

    // In a table of one column, a word under the samples could be a damaged one, unless a blank line sets it apart.
    private void DropFooter()
    {
        int end = Rows.FindLastIndex(line => Separator.Split(line) is var cells && (cells is [] || cells.Any(cell => cell.Length > 0 && Cell.IsMeantAsSample(cell)))) + 1;
        if (end < Rows.Count && (Rows[end].Number > Rows[end - 1].Number + 1 || Separator.Split(Rows[end]).Length < Kinds.Length))
        {
            settings.Note($"{source.Name}: the text from line {Rows[end].Number} on is left out.");
            Rows.RemoveRange(end, Rows.Count - end);
        }
        if (Separator.Split(Rows[^1]) is [var label, ..] && label.TrimEnd(':').ToLowerInvariant() is "total" or "totals" or "sum" or "mean" or "average")
            throw source.Fault($"line {Rows[^1].Number} starts with {Cell.Quote(label)}. To leave it out, give --lines 1-{Rows[^1].Number - 1}.");
    }

    private void DropPreamble()
    {
        int[] columns = [.. Enumerable.Range(0, Kinds.Length).Where(HoldsValues)];
        int CountFitting(TextLine line, Func<string, int, bool> fits) =>
            Separator.Split(line) is var cells ? columns.Count(column => fits(column < cells.Length ? cells[column] : "", column)) : 0;
        bool IsSamples(TextLine line) => CountFitting(line, (cell, column) => Cell.KindOf(cell) == Kinds[column]) == columns.Length;

        // A damaged first row must not pass for a title or a header: it stays among the rows, and is reported as any other would be.
        bool IsDamagedSamples(int row)
        {
            string[] cells = Separator.Split(Rows[row]);
            if (row > 0 && Kinds.Length > 1 && cells is not [] && IsDashes(cells))
                return false;
            if (CountFitting(Rows[row], (cell, _) => Cell.IsMeantAsSample(cell)) == columns.Length)
                return cells is [] || cells.Length > columns[0];
            if (!HasValue(Rows[row]) || cells.Length != Kinds.Length)
                return false;
            return Cell.IsValue(cells[columns[0]]) || (row > 0 && !HasValue(Rows[row - 1]) && Separator.Split(Rows[row - 1]).Length == cells.Length && cells.Length > 1);
        }

        int first = Math.Max(0, Rows.FindIndex(IsSamples));
        while (first > 0 && IsDamagedSamples(first - 1))
            first--;
        if (first > 1)
            settings.Note($"{source.Name}: the samples start on line {Rows[first].Number}.");
        Rows.RemoveRange(0, first);
    }

    // A spreadsheet saves the empty cell of a single column as an empty line.
    private void NoteEmptyRow()
    {
        for (int row = 1; row < Rows.Count; row++)
        {
            if (Rows[row].Number > Rows[row - 1].Number + 1)
            {
                settings.Note($"{source.Name}: lines with no sample, such as line {Rows[row].Number - 1}, are passed over. For a missing sample write NaN.");
                return;
            }
        }
    }

    // The header is the nearest line above the samples that has a name for each column. A line of units may stand under it.
    private string[] FindNames(List<TextLine> above)
    {
        List<string[]> candidates = [];
        var lines = above.Exists(line => !line.IsComment) ? above.FindAll(line => !line.IsComment) : above[^Math.Min(1, above.Count)..];
        foreach (var line in Enumerable.Reverse(lines).Take(3))
        {
            string[] cells = Separator.SplitHeader(line.Uncommented, Kinds.Length);
            if (IsDashes(cells))
                continue;
            // Prose also splits into cells, so a comment or a line of words must fit exactly.
            bool fits = line.IsComment ? cells.Length == Kinds.Length && cells.Length > 1 && !cells.Any(Cell.IsValue)
                : Separator == Separator.Spaces ? cells.Length == Kinds.Length
                : cells.Length >= Kinds.Length;
            if (!fits || cells.All(Cell.IsValue))
                break;
            candidates.Add(cells);
        }
        string[] names = candidates switch
        {
            [var units, var words, ..] when Units.AreUnits(units[..Kinds.Length]) =>
                [.. words.Select((word, i) => i < Kinds.Length && units[i].Trim('(', ')', '[', ']') is [_, ..] unit ? $"{word} ({unit})".Trim() : word)],
            [var words, ..] => words,
            _ => [.. Enumerable.Repeat("", Kinds.Length)],
        };
        // The writer puts an apostrophe before a name that a spreadsheet would run as a formula.
        return Array.ConvertAll(names, name => name is ['\'', '=' or '+' or '-' or '@', ..] ? name[1..] : name);
    }
}
