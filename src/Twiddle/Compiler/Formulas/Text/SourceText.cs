namespace Twiddle.Formulas;

/// <summary>The text that positions refer to.</summary>
/// <param name="Text">Formula text, or a rules file.</param>
/// <param name="IsRules">Whether it is a rules file, where even the first line is named.</param>
/// <param name="Path">The file that it came from, if any.</param>
internal sealed record SourceText(string Text, bool IsRules = false, string? Path = null)
{
    /// <summary>The line and the column of a position, both from 1.</summary>
    public (int Line, int Column) Locate(int position)
    {
        int line = 1;
        int lineStart = 0;
        for (int i = 0; i < position; i++)
        {
            bool isLoneReturn = Text[i] == '\r' && (i + 1 == Text.Length || Text[i + 1] != '\n');
            if (Text[i] == '\n' || isLoneReturn)
            {
                line++;
                lineStart = i + 1;
            }
        }
        return (line, position - lineStart + 1);
    }

    /// <summary>A position in words, as the start of a message.</summary>
    public string Describe(int position)
    {
        var (line, column) = Locate(position);
        if (Path is not null)
            return $"{Path}, line {line}, column {column}";
        return IsRules || line > 1 ? $"Line {line}, column {column}" : $"Column {column}";
    }
}
