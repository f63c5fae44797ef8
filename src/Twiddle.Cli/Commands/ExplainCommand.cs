using System.CommandLine;
using Twiddle.Study;

namespace Twiddle.Cli;

internal sealed class ExplainCommand : CommandWithExamples
{
    private readonly Terminal terminal;
    private readonly SubjectOptions choice;
    private readonly Option<bool> convolution =
        new("--convolution") { Description = "Explain the circular convolution of N real values with a fixed filter." };
    private readonly MachineOption machine = new("Fit the formula to a machine, and list its code", "pease", "omega");
    private readonly NumberOption processors = new("--processors", "P", "Give the machine this many processors.");
    private readonly Option<bool> stored =
        new("--stored-multipliers") { Description = "Give Pease's machine a multiplier for each cell, and no masks." };
    private readonly Option<bool> bitReversed =
        new("--bit-reversed") { Description = "Have Pease's machine end in bit-reversed order in any radix." };
    private readonly Option<bool> multipliesFirst =
        new("--multiplies-first") { Description = "Have Pease's machine multiply before it shuffles." };
    private readonly Option<bool> constants =
        new("--constants") { Description = "List the constants that the formula's diagonals multiply by." };
    private readonly Option<string> diagram =
        new("--diagram") { Description = "Draw the data flow, for up to 64 points.", HelpName = "OUT.svg" };
    private readonly Option<bool> json =
        new("--json") { Description = "Print one JSON object, with nothing shortened." };

    public ExplainCommand(Terminal terminal)
        : base("explain", "Show an algorithm's derivation, formula, stages and operation counts.")
    {
        this.terminal = terminal;
        choice = new(this);
        Option[] options =
            [convolution, machine, processors, stored, bitReversed, multipliesFirst, constants, diagram, json];
        Array.ForEach(options, Add);
    }

    public override IEnumerable<string> Examples =>
    [
        "twiddle explain 16 --algorithm stockham --diagram stockham.svg",
        "twiddle explain 31 --algorithm split-nesting --constants",
        "twiddle explain 45 --convolution --json",
        "twiddle explain \"conj(F(512))\" --machine pease",
        "twiddle explain 64 --machine omega --processors 4",
        "twiddle explain 1024 --machine cray-xmp --processors 4",
        "twiddle explain \"F(2) (x) F(3)\" --rule vector-factorization",
        "twiddle explain 16 --rules my.rules --rule halving",
    ];

    protected override int Run(ParseResult parsed)
    {
        var subject = choice.Read(parsed, terminal);
        string? machineName = parsed.GetValue(machine);
        Option<bool>[] flagsForPease = [stored, bitReversed, multipliesFirst];
        if (machineName != "pease" && Array.Find(flagsForPease, flag => parsed.GetValue(flag)) is { } forPease)
            throw new InputException($"{forPease.Name} needs --machine pease.");
        var explanation = machineName switch
        {
            "pease" => OnPeasesMachine(parsed, subject),
            "omega" => OnOmegaNetwork(parsed, subject),
            _ when parsed.GetValue(convolution) => OfConvolution(parsed, subject),
            _ => machine.Read(parsed, processors) is { } described ? OnMachine(described, subject) : OnHost(subject),
        };

        if (parsed.GetValue(constants))
            ConstantsExplanation.Add(explanation);
        if (parsed.GetValue(diagram) is { } path)
            Draw(explanation.Formula, path);
        explanation.Write(terminal.Output, parsed.GetValue(json));
        return ExitStatus.Success;
    }

    private static void Exclude(ParseResult parsed, string what, params Option[] options)
    {
        if (Array.Find(options, option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            throw new InputException($"{given.Name} cannot go with {what}.");
    }

    private static Explanation OnHost(Subject subject)
    {
        var derivation = subject.Derive();
        string? name = subject.IsPlanned ? "auto" : subject.Algorithm;
        var finished = name is null ? derivation : derivation.Finished(plansKernels: false, subject.Rules);
        var explanation = FormulaExplanation.Of(subject.Length, name, finished);
        if (subject.Rules is { } own)
        {
            var start = subject.IsPlanned ? subject.Outline() : derivation;
            var weighing = name is null ? null : start.Weigh(subject.IsPlanned, own);
            RulesExplanation.Add(explanation, own, finished.Steps, weighing);
        }
        return explanation;
    }

    private static Explanation OnMachine(MachineDescription described, Subject subject)
    {
        var derivation = subject.Derive(described);
        string? name = subject.IsPlanned ? null : subject.Algorithm;
        var explanation = MachineExplanation.Of(described, subject.Length, name, derivation.Formula, subject.Rules);
        if (subject.Rules is { } own && described.Processors == 1)
        {
            var weighing = RuleWeighing.On(described.Target, derivation.Formula, own);
            RulesExplanation.Add(explanation, own, derivation.Steps, weighing);
        }
        return explanation;
    }

    private static void Draw(Formula formula, string path)
    {
        string extension = Path.GetExtension(path);
        if (extension.Length > 0 && !extension.Equals(".svg", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"A diagram is an SVG file, so its name should end in .svg, not {extension}.");
        OutputFile.WriteText(path, formula.ToSvg());
    }

    /// <summary>With no other algorithm, the machine's own breaks down the DFTs, and takes the radices.</summary>
    private Explanation OnPeasesMachine(ParseResult parsed, Subject subject)
    {
        Exclude(parsed, "--machine pease", convolution, processors);
        bool isOwnAlgorithm = subject.Algorithm is null or "auto" or "pease";
        var start = isOwnAlgorithm ? new([], subject.Formula) : subject.Outline();
        var options = new PeaseOptions
        {
            Radices = isOwnAlgorithm ? subject.Radices : null,
            StoresMultipliers = parsed.GetValue(stored),
            ReversesBits = parsed.GetValue(bitReversed),
            MultipliesFirst = parsed.GetValue(multipliesFirst),
        };
        return PeaseExplanation.Of(new(subject.Rewritten(start).Formula, options), subject.Formula);
    }

    private Explanation OnOmegaNetwork(ParseResult parsed, Subject subject)
    {
        Exclude(parsed, "--machine omega", choice.Algorithm, choice.Rewrites, convolution);
        return OmegaExplanation.Of(subject.Formula, processors.Whole(parsed, 1, 1024), subject.Radices);
    }

    private Explanation OfConvolution(ParseResult parsed, Subject subject)
    {
        if (subject.Length is not int length)
            throw new InputException("--convolution cannot go with a formula.");
        const string BySplitNesting = "--convolution, which is by split nesting";
        Exclude(parsed, BySplitNesting, choice.Rewrites, choice.Radix);
        if (subject.Algorithm is not ("split-nesting" or "auto"))
            Exclude(parsed, BySplitNesting, choice.Algorithm);
        Exclude(parsed, "--convolution", machine, processors, choice.Rules);
        return FormulaExplanation.OfConvolution(length);
    }
}
