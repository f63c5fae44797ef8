namespace Twiddle.Cli;

/// <summary>
/// The layout of a text table: its rows of samples, its columns and their names, and the text above them.
/// </summary>
internal sealed class Table
{
    // The rows kept from each end. More are kept where a preamble or a footer fills them.
    private const int LeastOutline = 128, MostOutline = 1 << 16, OutlineGrowth = 8;

    private readonly ByteSource source;
    private readonly HashSet<string> textAbove, labelsAbove;

    public Table(TableText text, ByteSource source, ReadSettings settings)
    {
        (Text, this.source) = (text, source);
        var (outline, samples) = FindSamples(settings);
        (Rows, Separator, Kinds, Notes) = (samples.Rows, samples.Separator, samples.Kinds, samples.Notes);
        IsWhole = outline.IsWhole;
        MostRows = outline.RowCount - (outline.Rows.Count - Rows.Count);
        Above = outline.Lines.FindAll(line => line.Number < Rows[0].Number);
        // The chosen lines may start among the samples, far under the header.
        while (settings.Lines.First is not null && Above is [.., var nearest] && IsLikeSamples(nearest))
            Above.RemoveAt(Above.Count - 1);
        IsWrapped = settings.Layout == TableLayout.Wrapped;
        if (IsWrapped)
            (Kinds, MostRows) = ([CellKind.Number], ScanRows().Sum(scanner => Separator.Split(RowAt(scanner)).Length));
        (Names, HeaderLines) = IsWrapped ? new([""], 0) : Header.Find(Above, Separator, Kinds.Length);
        HasHeader = Names.Any(name => name.Length > 0);
        textAbove = [.. Above.Select(line => line.Text.ToString())];
        labelsAbove = [.. Above.Select(line => LabelOf(Separator.Split(line))).OfType<string>()];
        foreach (var row in Rows)
        {
            string[] cells = Separator.Split(row);
            if (Sample is [] || !RepeatsTextAbove(row, cells))
                Sample.AddRange(RowsIn(cells).Take(LeastOutline).Select(part =>
                    new SplitRow(row.Number, Padded(part))));
        }
    }

    public TableText Text { get; }

    /// <summary>The first and the last rows of samples, and in a short table all of them.</summary>
    public List<TextLine> Rows { get; }

    /// <summary>The cells of <see cref="Rows"/>, apart from repeated headers. Columns are judged by these.</summary>
    public List<SplitRow> Sample { get; } = [];

    /// <summary>Whether <see cref="Rows"/> are all that there are.</summary>
    public bool IsWhole { get; }

    /// <summary>The rows of the whole table, with any repeated headers among them.</summary>
    public int MostRows { get; }

    /// <summary>The preamble, the comments and the header.</summary>
    public List<TextLine> Above { get; }

    /// <summary>How many lines the names and their units take.</summary>
    public int HeaderLines { get; }

    public Separator Separator { get; }

    /// <summary>What most cells of each column hold.</summary>
    public CellKind[] Kinds { get; }

    /// <summary>
    /// The name of each column with its unit, or an empty string. There may be more names than <see cref="Kinds"/>.
    /// </summary>
    public string[] Names { get; }

    public bool HasHeader { get; }

    /// <summary>Whether each cell counts as a row of the one column.</summary>
    public bool IsWrapped { get; }

    /// <summary>What the user is to be told, if this reading stands.</summary>
    public List<string> Notes { get; }

    public string Describe(int column) => IsWrapped ? "the signal"
        : Names[column].Length > 0 ? $"column {Cell.Quote(Names[column])}"
        : $"column {column + 1}";

    /// <summary>The rows that the cells of a line make.</summary>
    public IEnumerable<string[]> RowsIn(string[] cells) => IsWrapped ? cells.Chunk(1) : [cells];

    /// <summary>The text of a table whose lines are the columns of this one.</summary>
    public MemoryStream Turned()
    {
        var rows = ScanRows().Select(scanner => Separator.Split(RowAt(scanner))).ToList();
        var text = new MemoryStream();
        using (var writer = new StreamWriter(text, leaveOpen: true))
        {
            for (int column = 0, columns = rows.Max(row => row.Length); column < columns; column++)
            {
                // A line with nothing on it would be passed over.
                foreach (string[] row in rows)
                    writer.Write(column < row.Length && row[column] != "" ? $"{row[column]}\t" : "\"\"\t");
                writer.Write('\n');
            }
        }
        text.Position = 0;
        return text;
    }

    public bool HoldsValues(int column) =>
        column < Kinds.Length && Kinds[column] is CellKind.Number or CellKind.Timestamp;

    /// <summary>The cells of a row, one for each name.</summary>
    public string[] Fitted(string[] cells, int line) => cells.Length <= Names.Length
        ? Padded(cells)
        : throw source.Fault($"line {line} has {cells.Length} cells, but the table has {Names.Length} columns. " +
            "If the samples end or start elsewhere, give their lines, as in --lines 3-1002.");

    /// <summary>The word that a line starts with, in a table whose samples start with none.</summary>
    public string? LabelOf(string[] cells)
    {
        if (Kinds is not [not CellKind.Text, ..] || cells is not [{ Length: > 0 } first, ..])
            return null;
        return char.IsAsciiDigit(first[0]) || Cell.IsMeantAsSample(first) ? null : first;
    }

    /// <summary>
    /// Whether a line is like one above the samples. A recording in segments has its header before each.
    /// </summary>
    public bool RepeatsTextAbove(TextLine line, string[] cells) =>
        LabelOf(cells) is { } label
            ? labelsAbove.Contains(label)
            : IsTextAbove(line) && !cells.All(Cell.IsMeantAsSample);

    /// <summary>Whether the very same line stands above the samples.</summary>
    public bool IsTextAbove(TextLine line) => textAbove.Contains(line.Text.ToString());

    /// <summary>Goes through the whole table, and stops on each line that may hold samples.</summary>
    public IEnumerable<LineScanner> ScanRows()
    {
        var (first, last) = (Rows[0].Number, Rows[^1].Number);
        for (var scanner = Text.Scan(); scanner.MoveNext() && scanner.Number <= last;)
        {
            if (scanner.Number >= first && !scanner.IsComment)
                yield return scanner;
        }
    }

    /// <summary>The row on which a scanner stands.</summary>
    public TextLine RowAt(LineScanner scanner) => scanner.Number == Rows[0].Number ? Rows[0] : scanner.Decode();

    /// <summary>The column of that name, with or without its unit, or of that number.</summary>
    public int Find(string name, string option)
    {
        int[] Matching(Func<string, bool> fits) =>
            [.. Enumerable.Range(0, Names.Length).Where(column => fits(Names[column]))];
        bool IsAlike(string other) => other.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase);

        int[] found = Matching(other => other == name);
        if (found is [])
            found = Matching(IsAlike);
        if (found is [])
            found = Matching(other => IsAlike(other.Split('(', '[')[0]));
        if (found is [] && int.TryParse(name, out int number) && number >= 1 && number <= Names.Length)
            found = [number - 1];
        string choices = HasHeader ? Cell.Listed(Names) + " or " : "";
        return found is [int only] ? only : throw source.Fault(found is []
            ? $"there is no column {Cell.Quote(name)}. Give {option} {choices}a number from 1 to {Names.Length}."
            : $"columns {found[0] + 1} and {found[1] + 1} are both called {Cell.Quote(name)}. Give {option} a number.");
    }

    private bool IsLikeSamples(TextLine line) => !line.IsComment && Separator.Split(line) is var cells
        && Enumerable.Range(0, Kinds.Length).Where(HoldsValues)
            .All(column => column < cells.Length && Cell.IsValue(cells[column]));

    private string[] Padded(string[] cells) =>
        cells.Length >= Names.Length ? cells : [.. cells, .. Enumerable.Repeat("", Names.Length - cells.Length)];

    private (Outline, SampleRows) FindSamples(ReadSettings settings)
    {
        for (int size = LeastOutline; ; size *= OutlineGrowth)
        {
            var outline = new Outline(Text, settings.Lines, size);
            if (outline.IsWhole)
                return (outline, new(outline, source, settings));
            try
            {
                // The samples must reach well into both ends, or one of their borders may lie in between.
                var samples = new SampleRows(outline, source, settings);
                if (samples.Rows[0].Number <= outline.Rows[size / 2].Number
                    && samples.Rows[^1].Number >= outline.Rows[^(size / 2)].Number)
                    return (outline, samples);
            }
            catch (InputException) when (size < MostOutline && !outline.Rows[^1].Text.Span.ContainsAnyInRange('0', '9'))
            {
                // Both ends may be nothing but text.
            }
            if (size >= MostOutline)
            {
                throw source.Fault(
                    $"more than {MostOutline / 2:N0} lines of other text stand above or below its samples. " +
                    "Give their lines, as in --lines 40000-90000.");
            }
        }
    }
}

/// <summary>The cells of a row, at least one for each name, and the number of its line.</summary>
internal sealed record SplitRow(int Number, string[] Cells);
