namespace Twiddle.Planning;

/// <summary>
/// One paragraph of a wisdom file: the formula that a search found for a problem on a machine.
/// The formula is parsed when it is used.
/// </summary>
internal sealed record WisdomEntry(string Machine, string Problem, Effort Effort, string Formula)
{
    private const int Fields = 4;

    /// <summary>What tells this processor from those on which other formulas would win.</summary>
    public static string ThisMachine => MachineName.Host.Text;

    public bool IsForThisMachine => MachineName.Host.AnswersTo(Machine);

    /// <summary>Stored files are searched by this text, so it never changes.</summary>
    public static string Describe(Request request, int threads) =>
        $"{request.Kind.WordInWisdom(request)} {request.Problem.Description}, threads {(uint)threads}";

    /// <summary>Null if the lines are not an entry.</summary>
    public static WisdomEntry? Read(IReadOnlyList<string> lines)
    {
        if (lines.Count != Fields)
            return null;
        string? machine = ValueOf("machine", lines[0]);
        string? problem = ValueOf("problem", lines[1]);
        string? effort = ValueOf("effort", lines[2]);
        string? formula = ValueOf("formula", lines[3]);
        if (machine is null || problem is null || formula is null || effort is not ("measure" or "exhaustive"))
            return null;
        return new(machine, problem, effort == "measure" ? Effort.Measure : Effort.Exhaustive, formula);
    }

    public string Write()
    {
        string effort = Effort == Effort.Measure ? "measure" : "exhaustive";
        return $"machine: {Machine}\nproblem: {Problem}\neffort: {effort}\nformula: {Formula}";
    }

    /// <summary>What follows "name: " on a line; null if the line starts otherwise.</summary>
    private static string? ValueOf(string name, string line)
    {
        string label = name + ": ";
        return line.StartsWith(label, StringComparison.Ordinal) ? line[label.Length..] : null;
    }
}
