using System.CommandLine;
using System.Numerics;

namespace Twiddle.Cli;

internal sealed class ApplyCommand : CommandWithExamples
{
    private readonly Terminal terminal;
    private readonly SubjectOptions choice;
    private readonly InputOptions input;
    private readonly OutputOptions output;
    private readonly Option<bool> passes =
        new("--passes") { Description = "Give the input and the values after each pass, side by side." };
    private readonly Option<string[]> operands = new("--operand")
    {
        Description = "The entries of operand(0,n); repeat it for operand(1,n) and so on.",
        HelpName = "FILE",
    };

    public ApplyCommand(Terminal terminal) : base("apply", "Apply a formula to a file, and show each pass if asked.")
    {
        this.terminal = terminal;
        choice = new(this);
        Add(passes);
        Add(operands);
        output = new(this);
        input = new(this);
    }

    public override IEnumerable<string> Examples =>
    [
        "twiddle apply \"(F(2) (x) I(4)) * T(8,4) * (I(2) (x) F(4)) * L(8,2)\" x.csv --passes",
        "twiddle apply 16 x.csv --algorithm stockham --passes -o passes.csv",
        "twiddle apply \"rdft(512) * operand(0,512)\" x.wav --operand window.csv -o bins.npy",
    ];

    protected override int Run(ParseResult parsed)
    {
        var destination = output.Destination(parsed, terminal);
        string[] operandPaths = parsed.GetValue(operands) ?? [];
        int pipedFiles = operandPaths.Append(input.Path(parsed)).Count(path => path == "-");
        if (pipedFiles + (choice.ReadsStandardInput(parsed) ? 1 : 0) > 1)
            throw new InputException("Standard input can be read only once. Put one of the two in a file.");
        var formula = choice.Read(parsed, terminal).Derive().Formula;
        var application = new FormulaApplication(formula, Array.ConvertAll(operandPaths, ReadOperand));

        using var signal = input.Open(parsed, terminal);
        var samples = signal.ReadAll<double>();
        bool isSingle = output.IsSingle(parsed);
        var result = parsed.GetValue(passes)
            ? application.PassByPass(samples, isSingle, terminal.Report)
            : application.Whole(samples, isSingle);
        if (isSingle)
            destination.Write(new NumberArray<float>(result.Layout, Array.ConvertAll(result.Numbers, x => (float)x)));
        else
            destination.Write(result);
        return ExitStatus.Success;
    }

    private Complex[] ReadOperand(string path)
    {
        using var signal = SignalFile.Open(ByteSource.Open(path, terminal), new() { Note = terminal.Report });
        return FormulaApplication.ValuesOf(signal.ReadAll<double>());
    }
}
