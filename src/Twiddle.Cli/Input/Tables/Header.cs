namespace Twiddle.Cli;

/// <summary>The names of a table's columns, each with its unit, and the lines that they take.</summary>
internal sealed record Header(string[] Names, int Lines)
{
    private const int MostLines = 6;

    /// <summary>
    /// The header is the nearest line above the samples that names each column. Lines that describe the columns, with
    /// their units or how they were measured, may stand under it.
    /// </summary>
    public static Header Find(List<TextLine> above, Separator separator, int columns)
    {
        var lines = Candidates(above, separator, columns);
        if (lines is [])
            return new([.. Enumerable.Repeat("", columns)], 0);
        bool IsUnder(int lower, int upper) => Units.AreUnits(lines[lower][..columns], lines[upper]);
        bool AreNames(string[] cells) => cells.Length == columns && cells.Distinct().Count() == columns
            && !cells.Any(Cell.IsValue) && !cells.Skip(1).Contains("");
        bool NamesTimes(string[] cells) => cells.Any(cell => Units.Words(cell) is [var word] && Units.IsTimeWord(word));

        int top = lines.Count > 1 && IsUnder(0, 1) ? 1 : 0;
        for (int upper = top + 1; upper < lines.Count; upper++)
        {
            bool isBetter = !AreNames(lines[top][..columns]) || IsUnder(top, upper)
                || (NamesTimes(lines[upper]) && !NamesTimes(lines[top]));
            // Names may repeat, but then they have no line of names right above them.
            if (AreNames(lines[upper]) && isBetter && lines[top].Length == columns)
                top = upper;
        }
        int units = Enumerable.Range(0, top).LastOrDefault(lower => IsUnder(lower, top), -1);
        string[] names = units < 0 ? lines[top] : WithUnits(lines[top], lines[units], columns);
        // The writer puts an apostrophe before a name that a spreadsheet would run as a formula.
        return new([.. names.Select(name => name is ['\'', '=' or '+' or '-' or '@', ..] ? name[1..] : name)], top + 1);
    }

    // The cells of the lines that have one for each column, from the samples upwards.
    private static List<string[]> Candidates(List<TextLine> above, Separator separator, int columns)
    {
        List<string[]> candidates = [];
        var lines = above.Exists(line => !line.IsComment) ? above.FindAll(line => !line.IsComment) : above.TakeLast(1);
        foreach (var line in lines.Reverse().Take(MostLines))
        {
            string[] cells = separator.SplitHeader(line.Uncommented, columns);
            if (SampleRows.IsDashes(cells))
                continue;
            // Prose also splits into cells, so a comment or a line of words must fit exactly.
            bool fits = line.IsComment ? cells.Length == columns && columns > 1 && !cells.Any(Cell.IsValue)
                : separator == Separator.Spaces ? cells.Length == columns
                : cells.Length >= columns;
            // The last columns may have no unit.
            bool isShort = !fits && separator != Separator.Spaces && !line.IsComment
                && line.Text.Span.Count(separator.Mark) == columns - 1 && !cells.Any(Cell.IsValue);
            if (!(fits || isShort) || cells.All(Cell.IsValue) || (columns == 1 && candidates.Count == 2))
                break;
            candidates.Add(fits ? cells : [.. cells, .. Enumerable.Repeat("", columns - cells.Length)]);
        }
        // A title with empty cells after it names nothing.
        while (candidates is [.., [_, .., ""]])
            candidates.RemoveAt(candidates.Count - 1);
        return candidates;
    }

    // Right of the samples, a word with a number under it is a setting and names no column.
    private static string[] WithUnits(string[] words, string[] units, int columns) =>
    [
        .. words.Select((word, column) => (units.ElementAtOrDefault(column) ?? "").Trim('(', ')', '[', ']') switch
        {
            var unit when column >= columns && Cell.IsValue(unit) => "",
            "" => word,
            var unit => $"{word} ({unit})".Trim(),
        }),
    ];
}
