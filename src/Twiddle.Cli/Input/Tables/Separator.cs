using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Twiddle.Cli;

/// <summary>What stands between the cells of a line.</summary>
internal sealed partial record Separator(char Mark)
{
    public static readonly Separator Comma = new(','), Semicolon = new(';'), Tab = new('\t'), Spaces = new(' ');

    /// <summary>For a table of one column. No table holds this character.</summary>
    public static readonly Separator None = new('\0');

    /// <summary>In order of preference: a comma or a space may also stand inside a number.</summary>
    public static readonly Separator[] All = [Tab, Semicolon, new('|'), Comma, Spaces, None];

    /// <summary>The trimmed cells, without any empty ones at the end, or a comment there.</summary>
    public string[] Split(TextLine line)
    {
        string text = line.Text.ToString();
        bool hasQuotes = text.Contains('"') && text.AsSpan().Count('"') % 2 == 0;
        if (!hasQuotes)
            text = WithoutComment(text);
        if (this == Spaces)
            text = TouchingMinus().Replace(text.Replace('\t', ' '), " -");
        string[] cells = hasQuotes ? SplitQuoted(text) : text.Split(Mark, StringSplitOptions.TrimEntries);
        if (this == Spaces)
            return JoinParts(cells);
        int count = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
        return count == cells.Length ? cells : cells[..count];
    }

    /// <summary>
    /// Where spaces separate the cells, names with a space in them stand further apart. Over tabs, the names may be
    /// lined up with spaces.
    /// </summary>
    public string[] SplitHeader(TextLine line, int columns)
    {
        string[] cells = Split(line);
        bool mayBeLinedUp = this == Spaces ? cells.Length > columns : this == Tab && cells.Length < columns;
        if (!mayBeLinedUp)
            return cells;
        const StringSplitOptions Trimmed = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string[] names = line.Text.ToString().Split(["  ", "\t"], Trimmed);
        return names.Length == columns ? names : cells;
    }

    // In fields of fixed width, a minus may take the only space between two numbers.
    [GeneratedRegex(@"-(?<=\.[0-9]+([eEdD][+-][0-9]+)?-)(?=[0-9]*\.[0-9]+([eEdD][+-][0-9]+)?( |-|$))")]
    private static partial Regex TouchingMinus();

    // A comment may follow a number, as in "1.5 # peak".
    private static string WithoutComment(string text)
    {
        int start = text.IndexOf(" # ", StringComparison.Ordinal);
        return start > 0 && text.AsSpan(0, start).TrimEnd() is [.., >= '0' and <= '9'] ? text[..start] : text;
    }

    private string[] SplitQuoted(string text)
    {
        string[] pieces = text.Split(Mark, StringSplitOptions.TrimEntries);
        bool isEachWhole = !text.AsSpan().ContainsAny('\r', '\n')
            && Array.TrueForAll(pieces, piece => piece.AsSpan().Count('"') == (piece is ['"', .., '"'] ? 2 : 0));
        return isEachWhole ? Array.ConvertAll(pieces, piece => piece.Trim('"').Trim()) : SplitWithSep(text);
    }

    // Only quotes round a separator, a quote or a line break need Sep, which takes longer to compile than a small file
    // to read.
    private string[] SplitWithSep(string text)
    {
        // Sep takes no control character but the tab as a separator.
        char mark = this == None ? '\t' : Mark;
        using var reader = new Sep(mark).Reader(options => options with
        {
            HasHeader = false,
            Unescape = true,
            Trim = this == Spaces ? SepTrim.None : SepTrim.All,
            InitialBufferLength = 256,
        }).FromText(text);
        if (!reader.MoveNext())
            return [];
        string[] cells = new string[reader.Current.ColCount];
        for (int i = 0; i < cells.Length; i++)
            cells[i] = reader.Current[i].ToString().ReplaceLineEndings(" ").Trim();
        return cells;
    }

    // A unit belongs to the name before it, and "1 + 2i" and "1:30 PM" are one cell each.
    private static string[] JoinParts(string[] words)
    {
        static bool Continues(string cell, string word) =>
            word is "AM" or "PM" || (word is ['(' or '[', ..] && char.IsLetter(cell[0]));

        List<string> cells = [];
        words = Array.FindAll(words, word => word.Length > 0);
        for (int i = 0; i < words.Length; i++)
        {
            if (i > 0 && words[i] is "+" or "-" && i + 1 < words.Length && NumberText.IsComplex(words[i + 1]))
                cells[^1] += words[i] + words[++i];
            else if (i > 0 && Continues(cells[^1], words[i]))
                cells[^1] += " " + words[i];
            else
                cells.Add(words[i]);
        }
        return [.. cells];
    }
}
