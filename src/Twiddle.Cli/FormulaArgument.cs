using System.Text;

namespace Twiddle.Cli;

/// <summary>Reads a formula from the command line, or from standard input for "-". An error shows the text with a mark under the fault.</summary>
internal static class FormulaArgument
{
    private const int Context = 40;

    /// <summary>More than the parser takes, so that it is the one to refuse endless input.</summary>
    private const int MostLetters = 1 << 25;

    public static Formula Read(string argument, Terminal terminal, string role = "formula")
    {
        string text = argument == "-" ? ReadInput(terminal) : argument;
        try
        {
            return Formula.Parse(text);
        }
        catch (FormulaFormatException fault)
        {
            int start = Math.Max(0, fault.Position - Context), end = Math.Min(text.Length, fault.Position + Context);
            string before = (start > 0 ? "…" : "") + text[start..fault.Position], after = text[fault.Position..end] + (end < text.Length ? "…" : "");
            string shown = string.Concat((before + after).Select(letter => char.IsWhiteSpace(letter) ? ' ' : letter));
            throw new InputException($"Cannot read the {role}. {fault.Message}\n  {shown}\n  {new string(' ', before.Length)}^");
        }
    }

    private static string ReadInput(Terminal terminal)
    {
        using var reader = new StreamReader(terminal.OpenInput(), Encoding.UTF8);
        var text = new StringBuilder();
        char[] block = new char[1 << 16];
        while (text.Length < MostLetters && reader.Read(block) is > 0 and var count)
            text.Append(block, 0, count);
        return text.ToString();
    }
}
