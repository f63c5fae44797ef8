using System.CommandLine;
using System.Numerics;

namespace Twiddle.Cli;

internal sealed class FftCommand : CommandWithExamples
{
    private readonly Terminal terminal;
    private readonly InputOptions input;
    private readonly OutputOptions output;
    private readonly TransformOptions transform;
    private readonly Option<bool> real = new("--real")
    {
        Description = "Real samples and the n/2 + 1 bins of their spectrum.",
    };

    private readonly Option<string> algorithm = new("--algorithm")
    {
        HelpName = "NAME",
        Description = "An algorithm such as stockham or bluestein. [default: auto]",
    };

    private readonly Option<string> wisdomFile = new("--wisdom")
    {
        HelpName = "FILE",
        Description = "Use the formulas that twiddle tune found.",
    };

    private readonly RulesOption rulesFile = new("Weigh the rules in this file too; --algorithm takes their names.");
    private readonly Option<bool> mpi = new("--mpi")
    {
        Description = "Share one NPY array among the ranks that mpirun starts.",
    };

    public FftCommand(Terminal terminal) : base("fft", "Compute the discrete Fourier transform of a file.")
    {
        (this.terminal, output, transform) = (terminal, new(this), new(this));
        Add(real);
        Add(algorithm);
        Add(wisdomFile);
        Add(rulesFile);
        Add(mpi);
        input = new(this);
    }

    public override IEnumerable<string> Examples =>
    [
        "twiddle fft image.npy -o spectrum.npy",
        "twiddle fft scope.csv --column CH1 --real --length 4096",
        "twiddle fft bins.csv --inverse --real --length 48000 --rate 48k -o sound.wav",
        "mpirun -n 4 twiddle fft big.npy -o out.npy --mpi",
    ];

    /// <summary>The length of the real signal that some bins are taken to be of, where the user does not say.</summary>
    public static long EvenLength(long bins, Terminal terminal)
    {
        if (bins == 1)
            return 1;
        terminal.Report($"{bins} bins are taken as those of {2 * bins - 2} samples. " +
            $"If there were {2 * bins - 1}, give --length {2 * bins - 1}.");
        return 2 * bins - 2;
    }

    protected override int Run(ParseResult parsed)
    {
        Wisdom? wisdom = null;
        RuleSet? rules = null;
        PlanOptions Plan(int[] axes) => transform.Plan(parsed, axes) with
        {
            Algorithm = parsed.GetValue(algorithm),
            Rules = rules ??= rulesFile.Read(parsed, terminal),
            Wisdom = wisdom ??= parsed.GetValue(wisdomFile) is { } path ? Wisdom.Load(path) : null,
        };

        bool isSingle = output.IsSingle(parsed);
        int status = parsed.GetValue(mpi)
            ? MpiFft.Run(new(parsed, input.Path(parsed), transform, parsed.GetValue(real), isSingle, Plan), terminal)
            : isSingle ? Run<float>(parsed, Plan) : Run<double>(parsed, Plan);
        if (wisdom is { WasUsed: false, Messages: [] })
            terminal.Report("The wisdom has no formula for this transform, so it was not used.");
        foreach (string message in wisdom?.Messages ?? [])
            terminal.Report(message);
        return status;
    }

    private static NumberArray<T> OfComplex<T>(NumberArray<T> array, PlanOptions options, bool isInverse)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var plan = Fft.Plan<T>(array.Shape, options);
        if (isInverse)
            plan.Inverse(array.Numbers, array.Numbers);
        else
            plan.Forward(array.Numbers, array.Numbers);
        return array;
    }

    private static NumberArray<T> OfReal<T>(NumberArray<T> samples, int axis, PlanOptions options)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (samples.Layout.IsComplex)
        {
            throw new InputException("--real needs real samples, and these are complex. " +
                "Leave it out, or add --inverse.");
        }
        var bins = Blank(samples, axis, samples.Shape[axis] / 2 + 1, isComplex: true);
        Fft.PlanReal<T>(samples.Shape, options).Forward(samples.Numbers, bins.Numbers);
        return bins;
    }

    private static NumberArray<T> ToReal<T>(NumberArray<T> bins, int axis, int length, PlanOptions options)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var samples = Blank(bins, axis, length, isComplex: false);
        bins = bins.Resize(axis, length / 2 + 1);
        Fft.PlanReal<T>(samples.Shape, options).Inverse(bins.Numbers, samples.Numbers);
        return samples;
    }

    private static NumberArray<T> Blank<T>(NumberArray<T> like, int axis, int length, bool isComplex)
    {
        int[] shape = like.Shape;
        shape[axis] = length;
        double numbers = shape.Aggregate(isComplex ? 2.0 : 1, (product, n) => product * n);
        return like.With(new T[Limits.CheckNumbers(numbers, "The result")], shape, isComplex);
    }

    private int Run<T>(ParseResult parsed, Func<int[], PlanOptions> plan) where T : unmanaged, IFloatingPointIeee754<T>
    {
        var destination = output.Destination(parsed, terminal);
        using var signal = input.Open(parsed, terminal);
        bool isReal = parsed.GetValue(real), isInverse = transform.IsInverse(parsed);
        destination.Check(signal.Layout with { IsComplex = !(isReal && isInverse) });
        int[] axes = transform.Axes(parsed, signal.Layout.FrameShape.Length + 1, signal.IsArray);
        int?[] lengths = transform.Lengths(parsed, axes.Length);
        var options = plan(axes);

        var array = signal.ReadAll<T>();
        if (isReal && isInverse)
        {
            int length = lengths[^1] ?? (int)EvenLength(array.Shape[axes[^1]], terminal);
            array = ToReal(array.Resize(axes[..^1], lengths).ToComplex(), axes[^1], length, options);
        }
        else
        {
            array = array.Resize(axes, lengths);
            array = isReal ? OfReal(array, axes[^1], options) : OfComplex(array.ToComplex(), options, isInverse);
        }
        destination.Write(array);
        return ExitStatus.Success;
    }
}
