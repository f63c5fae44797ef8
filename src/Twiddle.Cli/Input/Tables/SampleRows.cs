namespace Twiddle.Cli;

/// <summary>Finds where the samples of a table start and end, and what each column holds.</summary>
internal sealed class SampleRows
{
    private const int RowsForKinds = 64, RowsForFormat = 8;
    private readonly ByteSource source;

    public SampleRows(Outline outline, ByteSource source, ReadSettings settings)
    {
        this.source = source;
        Rows = [.. outline.Rows];
        Separator = new Dialect(source, settings).FindSeparator(Rows, outline.Lines, Notes.Add);
        if (!outline.LastRowHasLineEnd && IsLastRowCutOff(mayBeShort: settings.Layout == TableLayout.Wrapped))
        {
            Notes.Add($"the file ends inside line {Rows[^1].Number}, {Cell.Quote(Rows[^1].Text.ToString())}, " +
                "so that row is left out.");
            Rows.RemoveAt(Rows.Count - 1);
        }
        Kinds = FindKinds(Rows.FindLastIndex(HasValue));
        if (settings.Lines.Last is null)
            DropFooter();
        if (settings.Lines.First is null)
            DropPreamble();
    }

    /// <summary>The rows of the outline from the first sample to the last.</summary>
    public List<TextLine> Rows { get; }

    public Separator Separator { get; }

    /// <summary>What most cells of each column hold.</summary>
    public CellKind[] Kinds { get; }

    /// <summary>What the user is to be told, if this reading of the outline stands.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>A rule under the header, or a line of units that has none to give.</summary>
    public static bool IsDashes(string[] cells) => cells.All(cell => cell.Trim('-', '=', ':').Length == 0);

    // What follows the decimal mark, with each digit as 0: "0.25e-03" gives "00e+00".
    private static string FormatOf(string cell) => cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and int mark
        ? string.Concat(cell[mark..].Select(letter => char.IsAsciiDigit(letter) ? '0' : letter == '-' ? '+' : letter))
        : "";

    private static bool StartsAsNumber(TextLine line) =>
        line.Text.Span.TrimStart("\" \t,;") is [(>= '0' and <= '9') or '-' or '+' or '.', ..];

    private bool HasValue(TextLine line) => Separator.Split(line).Any(Cell.IsValue);

    // A last row with no line end is cut off if it has fewer cells than those above, or less of its last number.
    private bool IsLastRowCutOff(bool mayBeShort)
    {
        if (Rows.Count < 3 || !StartsAsNumber(Rows[^1]))
            return false;
        string[] cells = Separator.Split(Rows[^1]);
        var above = Rows[^Math.Min(Rows.Count, RowsForFormat + 1)..^1].FindAll(HasValue).ConvertAll(Separator.Split);
        if (cells is [] || above.Count < 2)
            return false;
        if (mayBeShort)
            above = above.ConvertAll(row => row[..Math.Min(row.Length, cells.Length)]);
        if (above.TrueForAll(row => row.Length > cells.Length) || Rows[^1].Text.Span.Count('"') % 2 == 1)
            return true;
        if (!above.TrueForAll(row => row.Length == cells.Length && Cell.IsValue(row[^1])))
            return false;
        if (!Cell.IsValue(cells[^1]))
            return Cell.IsValue(cells[^1] + "0") || Cell.KindOf(above[^1][^1]) == CellKind.Timestamp;
        string usual = FormatOf(above[0][^1]), last = FormatOf(cells[^1]);
        // A spreadsheet drops the zeros at the end of a number, so only a writer that keeps them shows a cut.
        bool keepsZeros = usual.AsSpan().ContainsAny('e', 'E') || HasOneFormat(cells.Length - 1, usual);
        return above.Count == RowsForFormat && above.TrueForAll(row => FormatOf(row[^1]) == usual)
            && keepsZeros && last.Length < usual.Length;
    }

    private bool HasOneFormat(int column, string format)
    {
        var cells = Rows[^Math.Min(Rows.Count, RowsForKinds)..^1].Select(Separator.Split)
            .Where(row => row.Length > column && Cell.IsValue(row[column])).Select(row => row[column]).ToList();
        return cells.TrueForAll(cell => FormatOf(cell) == format) && cells.Exists(cell => cell.EndsWith('0'));
    }

    private CellKind[] FindKinds(int lastRow)
    {
        List<CellKind[]> sample = [];
        for (int row = lastRow; row >= 0 && sample.Count < RowsForKinds && HasValue(Rows[row]); row--)
            sample.Add(Array.ConvertAll(Separator.Split(Rows[row]), Cell.KindOf));
        if (sample is [])
        {
            throw source.Fault(Rows is [] ? "it holds no samples."
                : $"it holds no samples: there is no number on line {Rows[^1].Number}, " +
                    $"{Cell.Quote(Rows[^1].Text.ToString())}, or above it.");
        }
        var kinds = new CellKind[sample.Max(row => row.Length)];
        for (int column = 0; column < kinds.Length; column++)
        {
            int Count(CellKind kind) =>
                sample.Count(row => (column < row.Length ? row[column] : CellKind.Missing) == kind);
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
        static bool MayBeSamples(string[] cells) =>
            cells is [] || cells.Any(cell => cell.Length > 0 && Cell.IsMeantAsSample(cell));
        bool IsSetApart(int row) =>
            Rows[row].Number > Rows[row - 1].Number + 1 || Separator.Split(Rows[row]).Length < Kinds.Length;

        int end = Rows.FindLastIndex(line => MayBeSamples(Separator.Split(line))) + 1;
        if (end < Rows.Count && IsSetApart(end))
        {
            Notes.Add($"the text from line {Rows[end].Number} on is left out.");
            Rows.RemoveRange(end, Rows.Count - end);
        }
        string label = Separator.Split(Rows[^1]).FirstOrDefault("");
        if (label.TrimEnd(':').ToLowerInvariant() is "total" or "totals" or "sum" or "mean" or "average")
        {
            throw source.Fault($"line {Rows[^1].Number} starts with {Cell.Quote(label)}. " +
                $"To leave it out, give --lines 1-{Rows[^1].Number - 1}.");
        }
    }

    private void DropPreamble()
    {
        bool HoldsValues(int column) => Kinds[column] is CellKind.Number or CellKind.Timestamp;
        int[] columns = [.. Enumerable.Range(0, Kinds.Length).Where(HoldsValues)];
        bool AllFit(string[] cells, Func<string, int, bool> fits) =>
            columns.All(column => fits(column < cells.Length ? cells[column] : "", column));
        bool IsSamples(TextLine line) =>
            AllFit(Separator.Split(line), (cell, column) => Cell.KindOf(cell) == Kinds[column]);

        // A damaged first row must not pass for a title or a header: it stays among the rows, and is reported as any
        // other would be.
        bool IsDamagedSamples(int row)
        {
            string[] cells = Separator.Split(Rows[row]);
            if (row > 0 && Kinds.Length > 1 && cells is not [] && IsDashes(cells))
                return false;
            if (AllFit(cells, (cell, _) => Cell.IsMeantAsSample(cell)))
                return cells is [] || cells.Length > columns[0];
            if (!HasValue(Rows[row]) || cells.Length != Kinds.Length)
                return false;
            bool isUnderHeader = row > 0 && cells.Length > 1
                && !HasValue(Rows[row - 1]) && Separator.Split(Rows[row - 1]).Length == cells.Length;
            return Cell.IsValue(cells[columns[0]]) || isUnderHeader;
        }

        // A label such as "Delta_X", in a column that is otherwise empty, marks a setting with a number for each
        // channel.
        bool HasLabel(TextLine line) =>
            Kinds[0] == CellKind.Missing && Cell.KindOf(Separator.Split(line)[0]) == CellKind.Text;

        int first = columns is [] ? -1 : Rows.FindIndex(line => IsSamples(line) && !HasLabel(line));
        if (first < 0)
            first = Math.Max(0, Rows.FindIndex(IsSamples));
        while (first > 0 && IsDamagedSamples(first - 1))
            first--;
        if (first > 1)
            Notes.Add($"the samples start on line {Rows[first].Number}.");
        Rows.RemoveRange(0, first);
    }
}
