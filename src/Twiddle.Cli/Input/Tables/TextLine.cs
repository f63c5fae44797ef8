namespace Twiddle.Cli;

/// <summary>A line of a table that is not blank, with the number that an editor shows for it.</summary>
internal sealed record TextLine(int Number, ReadOnlyMemory<char> Text)
{
    private const int LongestQuotedBreak = 200;

    /// <summary>A spreadsheet's #N/A is a missing sample, not a comment.</summary>
    public bool IsComment =>
        Text.Span.TrimStart() is ['#' or '%' or '!', ..] or ['/', '/', ..] or [';', ' ', >= 'A' and <= 'z', ..]
        && !Cell.StartsWithSpreadsheetError(Text.Span.TrimStart());

    /// <summary>A comment's text, which may be a header: numpy writes it so.</summary>
    public TextLine Uncommented => IsComment ? this with { Text = Text.TrimStart().TrimStart("#%!/;") } : this;

    public static List<TextLine> Split(string text, ByteSource source)
    {
        List<TextLine> lines = [];
        for (int start = 0, number = 1; start < text.Length; number++)
        {
            var rest = text.AsSpan(start);
            int length = Length(rest), first = number;
            if (length > Limits.LineLength)
                throw source.Fault($"line {number} is longer than {Limits.LineLength:N0} characters, the limit.");
            if (ClosingQuote(rest, length) is > 0 and int close)
            {
                number += Math.Max(rest[..close].Count('\n'), rest[..close].Count('\r'));
                length = close + Length(rest[close..]);
            }
            // A row of separators alone is as empty as a blank line.
            if (!rest[..length].Trim(",;\t \u00A0\uFEFF").IsWhiteSpace())
                lines.Add(new(first, text.AsMemory(start, length).TrimStart('\uFEFF')));
            start += length + (rest[length..].StartsWith("\r\r\n") ? 3 : rest[length..].StartsWith("\r\n") ? 2 : 1);
        }
        // Python, JSON and MATLAB put a list in brackets.
        return lines is [var only] && only.Text.Trim() is { Span: ['[', .., ']'] } list ? [only with { Text = list[1..^1] }] : lines;
    }

    private static int Length(ReadOnlySpan<char> rest) => rest.IndexOfAny('\r', '\n') is >= 0 and int end ? end : rest.Length;

    // A quoted name such as "Voltage⏎(V)" goes on past the end of its line. The inch mark in a title does not start a cell.
    private static int ClosingQuote(ReadOnlySpan<char> rest, int lineLength)
    {
        var line = rest[..lineLength];
        if (line.Count('"') % 2 == 0 || line[..line.LastIndexOf('"')] is not ([] or [.., ',' or ';' or '\t']))
            return 0;
        int distance = rest[lineLength..Math.Min(rest.Length, lineLength + LongestQuotedBreak)].IndexOf('"');
        return distance < 0 ? 0 : lineLength + distance;
    }
}
