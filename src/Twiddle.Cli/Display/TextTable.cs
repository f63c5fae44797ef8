namespace Twiddle.Cli;

internal static class TextTable
{
    private const string Gap = "   ";

    /// <summary>Writes rows of cells, each at the right of its column.</summary>
    public static void Write(TextWriter output, List<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            var cells = row.Zip(widths, (cell, width) => cell.PadLeft(width));
            output.WriteLine(Terminal.Printable(string.Join(Gap, cells)));
        }
    }
}
