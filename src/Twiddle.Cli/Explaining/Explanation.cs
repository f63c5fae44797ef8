using System.Text.Encodings.Web;
using System.Text.Json.Nodes;

namespace Twiddle.Cli;

/// <summary>What <c>explain</c> says about a formula, both as text and as JSON.</summary>
internal sealed class Explanation
{
    private const int LongestFormula = 4000, LongestLine = 400, MostRows = 48;

    private readonly List<string> lines;
    private readonly List<string> operations = [];

    public Explanation(string title, Formula formula, OperationCount count, string data)
    {
        (Formula, lines) = (formula, [title]);
        Json = new()
        {
            ["formula"] = formula.ToString(),
            ["multiplications"] = count.Multiplications,
            ["additions"] = count.Additions,
        };
        operations.Add($"  {InWords(count)}, on {data} data");
    }

    public Formula Formula { get; }

    public JsonObject Json { get; }

    public static string Brief(Formula formula, int longest = LongestLine) =>
        Formulas.FormulaPrinter.Brief(formula, longest);

    /// <summary>Adds a section to the text. An empty one is left out, and a long one is cut short.</summary>
    public void Section(string heading, IReadOnlyCollection<string> rows, int mostRows = MostRows)
    {
        if (rows.Count > 0)
            lines.AddRange(["", heading, .. rows.Take(mostRows).Select(row => row == "" ? row : "  " + row)]);
        if (rows.Count > mostRows)
            lines.Add($"  … and {rows.Count - mostRows} more; --json lists all");
    }

    public void AddFormula()
    {
        string text = Brief(Formula, LongestFormula);
        string shown = text.StartsWith('[') ? $"{text}: --json prints it" : text;
        Section("Formula (the rightmost factor acts first)", [shown]);
    }

    /// <summary>Puts the operations of the compiled code beside those of the formula.</summary>
    public void AddExecuted(OperationCount count)
    {
        operations.Add($"  {InWords(count)} are executed, as scalar code without FMA");
        Json["executedMultiplications"] = count.Multiplications;
        Json["executedAdditions"] = count.Additions;
    }

    public void Write(TextWriter output, bool asJson)
    {
        if (asJson)
            output.WriteLine(Json.ToJsonString(
                new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }));
        else
            output.WriteLine(string.Join(output.NewLine, [.. lines, "", "Operations", .. operations]));
    }

    private static string InWords(OperationCount count) =>
        $"{count.Multiplications} real multiplications and {count.Additions} real additions";
}
