using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Twiddle.Export;

namespace Twiddle.Cli;

internal sealed class EmitCommand : CommandWithExamples
{
    private readonly Terminal terminal;
    private readonly Argument<string> subject = new("N|FORMULA")
    {
        Description = "A length, or a shape such as 64x64; or a formula, or - to read one from standard input.",
    };

    private readonly Choice language = new("--lang", "The language.", "c", "csharp", "verilog") { Required = true };
    private readonly Option<string> name =
        Text("--name", "NAME", "The function, class or module. [default: such as fft1024]");
    private readonly Choice precision = new(
        "--precision", "Floating or fixed point. [default: double; q15 for Verilog]", "single", "double", "q15", "q31");

    private readonly Choice transform =
        new("--transform", "Which transform. [default: dft]", "dft", "dct", "dst", "hartley", "mdct", "wht");
    private readonly NumberOption type = new("--type", "N", "The type of a dct or dst, from 1 to 8. [default: 2]");
    private readonly NumberOption axes = new("--axes", "0,1", "The axes to transform; -1 is the last. [default: all]");
    private readonly Option<bool> inverse = Flag("--inverse", "The inverse transform.");
    private readonly Option<bool> real =
        Flag("--real", "Between N real values and N/2 + 1 bins; for other formulas, real input.");
    private readonly Choice norm = new(
        "--norm", "Which direction is scaled. [default: backward; fixed point: both]", "backward", "ortho", "forward");

    private readonly Choice scaling = new(
        "--scaling", "In fixed point, block follows the data and returns a power of 2. [default: fixed]",
        "fixed", "block");

    private readonly Option<bool> convolution =
        Flag("--convolution", "Convolve N real values circularly with a fixed filter.");
    private readonly Option<string> filter =
        Text("--filter", "FILE", "The taps of that filter: one real column or channel.");
    private readonly Option<string> algorithm =
        Text("--algorithm", "NAME", $"{string.Join(", ", Algorithms.Names)}. [default: auto]");
    private readonly NumberOption radix =
        new("--radix", "R[,R…]", "One radix, or that of each pass. [default: the prime factors]");
    private readonly Option<string[]> rewrites = new("--rule")
    {
        Description = "Rewrite with a rule, as in explain; may be repeated.",
        HelpName = "NAME[:K]",
    };

    private readonly RulesOption rules =
        new("Weigh the rules in this file too; --rule and --algorithm take their names.");
    private readonly LetOption let = new();
    private readonly MachineOption machine = new("The machine whose instructions to use, by default scalar");
    private readonly Option<bool> batch =
        Flag("--batch", "Add an entry that takes a count of transforms and their strides.");
    private readonly Option<bool> compact =
        Flag("--compact", "Write a short program of loops that call a few shared routines.");
    private readonly NumberOption butterflies =
        new("--butterflies", "B", "For Verilog, how many work at once. [default: 1]");
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "The source file. [default: standard output]",
        HelpName = "OUT",
    };

    public EmitCommand(Terminal terminal) : base("emit", "Write a transform as a self-contained C, C# or Verilog file.")
    {
        this.terminal = terminal;
        Add(subject);
        Option[] options =
        [
            language, name, precision, transform, type, axes, inverse, real, norm, scaling, convolution, filter,
            algorithm, radix, rewrites, rules, let, machine, batch, compact, butterflies, output,
        ];
        Array.ForEach(options, Add);
    }

    public override IEnumerable<string> Examples =>
    [
        "twiddle emit 1024 --lang c --machine avx2 -o fft1024.c",
        "twiddle emit 512 --lang csharp --real --precision single --name Spectrum512 -o Spectrum512.cs",
        "twiddle emit 256 --lang c --real --precision q15 --machine cortex-m4 --scaling block -o rfft256.c",
        "twiddle emit 1024 --lang verilog --precision q15 --butterflies 4 -o fft1024.v",
        "twiddle emit 8x8 --lang c --transform dct --norm ortho --batch",
        "twiddle emit 31 --lang c --algorithm split-nesting --compact",
        "twiddle emit \"F(8) (x) F(8)\" --lang c --name fft8x8 --machine neon",
    ];

    protected override int Run(ParseResult parsed)
    {
        string source = Emit(parsed);
        if (parsed.GetValue(output) is { } path and not "-")
            OutputFile.WriteText(path, source);
        else
            terminal.Output.Write(source);
        return ExitStatus.Success;
    }

    private static Option<string> Text(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    private static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    private static int[] ShapeOf(string text) => Array.ConvertAll(text.Split('x', 'X', '×', ','), part =>
        int.TryParse(part, NumberStyles.Integer, CultureInfo.InvariantCulture, out int length)
            ? length
            : throw new InputException(
                $"'{text}' is neither a formula nor a length from 1 to {MachineFit.MostPoints}, "
                + "nor a shape such as 64x64."));

    private string Emit(ParseResult parsed)
    {
        var options = ReadOptions(parsed);
        var lang = language.Member<SourceLanguage>(parsed);
        string text = parsed.GetRequiredValue(subject);
        var reader = new FormulaArgument(terminal, let.Read(parsed), options.Rules);
        var formula = reader.IsFormula(text) ? reader.Read(text) : null;
        int[] shape = formula is null ? ShapeOf(text) : [];

        string InFloatingPoint<T>() where T : unmanaged, IFloatingPointIeee754<T> =>
            formula is null ? SourceCode.Emit<T>(shape, lang, options) : SourceCode.Emit<T>(formula, lang, options);

        string numbers = parsed.GetValue(precision) ?? (lang == SourceLanguage.Verilog ? "q15" : "double");
        if (numbers is "single" or "double")
            return numbers == "single" ? InFloatingPoint<float>() : InFloatingPoint<double>();
        if (parsed.GetValue(norm) == "backward" && options is { IsInverse: false, Scaling: FixedPointScaling.Fixed })
            throw new InputException(
                "In fixed point a forward transform is always scaled, so --norm is forward or ortho.");
        var format = numbers == "q15" ? FixedPointFormat.Q15 : FixedPointFormat.Q31;
        return formula is null
            ? SourceCode.EmitFixedPoint(shape, format, lang, options)
            : SourceCode.EmitFixedPoint(formula, format, lang, options);
    }

    private EmitOptions ReadOptions(ParseResult parsed) => new()
    {
        Name = parsed.GetValue(name),
        Transform = transform.Member<EmitTransform>(parsed),
        Type = type.Whole(parsed, 1, 8),
        Axes = axes.List(parsed, -Planning.Problem.MostAxes, Planning.Problem.MostAxes - 1),
        IsInverse = parsed.GetValue(inverse),
        IsReal = parsed.GetValue(real),
        Normalization = norm.Member<Normalization>(parsed),
        Scaling = scaling.Member<FixedPointScaling>(parsed),
        Filter = ReadFilter(parsed),
        FilterPath = parsed.GetValue(filter),
        Algorithm = parsed.GetValue(algorithm),
        Radices = radix.List(parsed, 2, MachineFit.MostPoints),
        Rewrites = parsed.GetValue(rewrites),
        Rules = rules.Read(parsed, terminal),
        Machine = machine.Read(parsed),
        HasBatch = parsed.GetValue(batch),
        IsCompact = parsed.GetValue(compact),
        Butterflies = butterflies.Whole(parsed, 1),
    };

    private double[]? ReadFilter(ParseResult parsed)
    {
        string? path = parsed.GetValue(filter);
        if (parsed.GetValue(convolution) != (path is not null))
            throw new InputException("--convolution and --filter FILE go together.");
        if (path is null)
            return null;
        using var signal = SignalFile.Open(ByteSource.Open(path, terminal), new() { Note = terminal.Report });
        var taps = signal.ReadAll<double>();
        if (!taps.Layout.IsComplex && (taps.Layout.Channels == 1 || taps.Frames == 1))
            return taps.Numbers;
        string found = taps.Layout.IsComplex ? "complex numbers" : $"{taps.Layout.Channels} columns or channels";
        throw new InputException($"A filter is one column or row of real taps, but {signal.Name} has {found}.");
    }
}
