using System.CommandLine;
using System.Globalization;

namespace Twiddle.Cli;

/// <summary>The argument and the options by which explain and apply come to a formula.</summary>
internal sealed class SubjectOptions
{
    private const int LongestLength = 1 << 26;

    private readonly Argument<string> subject = new("N|FORMULA")
    {
        Description = "The length of a DFT; or a formula, or - to read one from standard input.",
    };

    private readonly LetOption let = new();

    public SubjectOptions(Command command)
    {
        command.Add(subject);
        Array.ForEach<Option>([Algorithm, Radix, Rewrites, Rules, let], command.Add);
    }

    public Option<string> Algorithm { get; } = new("--algorithm")
    {
        Description = $"{string.Join(", ", Algorithms.Names)}. [default: auto]",
        HelpName = "NAME",
    };

    public Option<string> Radix { get; } = new("--radix")
    {
        Description = "One radix, or the radix of each pass. [default: the prime factors]",
        HelpName = "R[,R…]",
    };

    public Option<string[]> Rewrites { get; } = new("--rule")
    {
        Description = "Rewrite with a rule, taking its first result or its K-th; may be repeated. "
            + $"{string.Join(", ", Algorithms.RuleNames)}.",
        HelpName = "NAME[:K]",
    };

    public RulesOption Rules { get; } =
        new("Weigh the rules in this file too; --rule and --algorithm take their names.");

    public bool ReadsStandardInput(ParseResult parsed) =>
        parsed.GetValue(subject) == "-" || parsed.GetValue(Rules) == "-";

    public Subject Read(ParseResult parsed, Terminal terminal)
    {
        string text = parsed.GetRequiredValue(subject);
        var own = Rules.Read(parsed, terminal);
        var reader = new FormulaArgument(terminal, let.Read(parsed), own);
        int? length = reader.IsFormula(text) ? null : Whole(text, "The length");
        var formula = reader.Read(length is null ? text : $"F({length})");
        if (Math.Max(formula.Rows, formula.Columns) is > LongestLength and var size)
            throw new InputException($"This command takes lengths up to {LongestLength}, not {size}.");
        return new(length, formula)
        {
            Algorithm = parsed.GetValue(Algorithm),
            Radices = parsed.GetValue(Radix)?.Split(',').Select(part => Whole(part, "A radix")).ToArray(),
            Rewrites = parsed.GetValue(Rewrites) ?? [],
            Rules = own,
        };
    }

    private static int Whole(string text, string what) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value >= 1
            ? value
            : throw new InputException($"{what} must be a whole number from 1 to {LongestLength}, not '{text}'.");
}
