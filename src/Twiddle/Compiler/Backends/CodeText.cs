using System.Globalization;

namespace Twiddle.Backends;

/// <summary>Indented lines of code.</summary>
internal sealed class CodeText
{
    private const int Columns = 120, Step = 4;

    private int depth;

    public List<string> Lines { get; } = [];

    /// <summary>
    /// A sum of whole multiples of names and a constant, such as <c>8 * i - j + 3</c>. Terms that are zero are left
    /// out.
    /// </summary>
    public static string Sum(IEnumerable<(long Factor, string Name)> terms, long constant = 0)
    {
        string text = "";
        foreach (var (factor, name) in terms.Append((constant, "")).Where(term => term.Item1 != 0))
        {
            string size = Math.Abs(factor).ToString(CultureInfo.InvariantCulture);
            string plus = text == "" ? "" : " + ";
            string minus = text == "" ? "-" : " - ";
            string multiple = size == "1" ? name : $"{size} * {name}";
            text += (factor < 0 ? minus : plus) + (name == "" ? size : multiple);
        }
        return text == "" ? "0" : text;
    }

    public void Add(params ReadOnlySpan<string> lines)
    {
        foreach (string line in lines)
            Lines.Add(line == "" ? "" : new string(' ', Step * depth) + line);
    }

    /// <summary>Adds words, as many to a line as fit, with a prefix before each line.</summary>
    public void Fill(IEnumerable<string> words, string prefix = "")
    {
        string line = "";
        foreach (string word in words)
        {
            if (line != "" && Step * depth + prefix.Length + line.Length + word.Length >= Columns)
            {
                Add(prefix + line);
                line = "";
            }
            line += line == "" ? word : " " + word;
        }
        Add(prefix + line);
    }

    public void Indented(Action body)
    {
        depth++;
        body();
        depth--;
    }

    public void Braced(string? head, Action body, string end = "}")
    {
        Add(head is null ? ["{"] : [head, "{"]);
        Indented(body);
        Add(end);
    }

    public override string ToString() => string.Join('\n', Lines) + "\n";
}
