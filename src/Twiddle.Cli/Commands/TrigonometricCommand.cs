using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace Twiddle.Cli;

/// <summary>dct and dst.</summary>
internal sealed class TrigonometricCommand : CommandWithExamples
{
    private readonly Terminal terminal;
    private readonly bool isSine;
    private readonly InputOptions input;
    private readonly OutputOptions output;
    private readonly TransformOptions transform;
    private readonly Choice type = new(
        "--type",
        "The type: 1 to 4 as in scipy, or 5 to 8, which have odd periods.",
        "1", "2", "3", "4", "5", "6", "7", "8")
    {
        Required = true,
    };

    private readonly RulesOption rules = new("Weigh the rules in this file too; --algorithm takes their names.");
    private readonly Option<string> algorithm = new("--algorithm")
    {
        HelpName = "NAME",
        Description = "A rule of your own, or the algorithm for the DFT inside. [default: auto]",
    };

    public TrigonometricCommand(Terminal terminal, bool isSine)
        : base(isSine ? "dst" : "dct", $"Compute the discrete {(isSine ? "sine" : "cosine")} transform of a file.")
    {
        Add(type);
        Add(algorithm);
        Add(rules);
        (this.terminal, this.isSine, output, transform, input) = (terminal, isSine, new(this), new(this), new(this));
    }

    public override IEnumerable<string> Examples =>
    [
        $"twiddle {Name} image.npy --type 2 --norm ortho -o coefficients.npy",
        $"twiddle {Name} coefficients.csv --type 4 --inverse",
    ];

    protected override int Run(ParseResult parsed) =>
        output.IsSingle(parsed) ? Run<float>(parsed) : Run<double>(parsed);

    private int Run<T>(ParseResult parsed) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var destination = output.Destination(parsed, terminal);
        using var signal = input.Open(parsed, terminal);
        destination.Check(signal.Layout);
        int[] axes = transform.Axes(parsed, signal.Layout.FrameShape.Length + 1, signal.IsArray);
        var options = transform.Plan(parsed, axes) with
        {
            Algorithm = parsed.GetValue(algorithm),
            Rules = rules.Read(parsed, terminal),
        };
        var array = signal.ReadAll<T>().Resize(axes, transform.Lengths(parsed, axes.Length));

        // The real and the imaginary parts are transformed apart, as one more axis that is left alone.
        int[] shape = array.Layout.IsComplex ? [.. array.Shape, 2] : array.Shape;
        int number = int.Parse(parsed.GetRequiredValue(type), CultureInfo.InvariantCulture);
        var plan = isSine ? Dst.Plan<T>(shape, (DstType)number, options) : Dct.Plan<T>(shape, (DctType)number, options);
        if (transform.IsInverse(parsed))
            plan.Inverse(array.Numbers, array.Numbers);
        else
            plan.Forward(array.Numbers, array.Numbers);
        destination.Write(array);
        return ExitStatus.Success;
    }
}
