using System.CommandLine;

namespace Twiddle.Cli;

/// <summary>
/// What <c>twiddle fft --mpi</c> is to do, with shapes and axes in the order in which the file stores them.
/// </summary>
/// <param name="Header">The input's header.</param>
/// <param name="DataStart">Where its samples start.</param>
/// <param name="Shape">The shape of the signal, once it is cut or padded.</param>
/// <param name="Options">The options of the plan.</param>
internal sealed record MpiJob(NpyHeader Header, long DataStart, long[] Shape, PlanOptions Options)
{
    private static readonly string[] OtherFormatsOptions =
    [
        "--column", "--iq", "--array", "--time", "--time-unit", "--uneven", "--lines", "--decimal", "--missing",
        "--start", "--end", "--layout", "--channels",
    ];

    /// <summary>Checks the command line against the file's header.</summary>
    public static MpiJob Of(MpiCommand command, Terminal terminal)
    {
        if (command.Output?.EndsWith(".npy", StringComparison.OrdinalIgnoreCase) != true)
            throw new InputException("--mpi writes an NPY file: give -o OUT.npy.");
        if (Array.Find(OtherFormatsOptions, name => command.Parsed.GetResult(name) is not null) is { } option)
            throw new InputException($"--mpi transforms a whole NPY array, so it takes no {option}.");
        if (command.Input == "-")
            throw new InputException("--mpi needs a file that every rank can open, not standard input.");
        using var source = ByteSource.Open(command.Input, terminal);
        if (source.Length is null || !source.Head.StartsWith(NpyHeader.Magic))
            throw source.Fault("--mpi reads only NPY files, and this is not one.");
        var header = NpyHeader.Read(source);
        if (header.DataBytes == 0)
            throw source.Fault($"it holds no samples: its shape is ({string.Join(", ", header.Shape)}).");
        if (source.Remaining < header.DataBytes)
        {
            throw source.Fault("the file is truncated: " +
                $"it has {source.Remaining:N0} of the {header.DataBytes:N0} bytes of its array.");
        }
        if (command.IsReal && !command.IsInverse && header.IsComplex)
        {
            throw new InputException("--real needs real samples, and these are complex. " +
                "Leave it out, or add --inverse.");
        }
        header = header.Shape.Length == 0 ? header with { Shape = [1] } : header;

        int rank = header.Shape.Length;
        int[] axes = command.Transform.Axes(command.Parsed, rank, isArray: true);
        if (header.IsFortranOrder)
            axes = Array.ConvertAll(axes, axis => rank - 1 - axis);
        int?[] lengths = command.Transform.Lengths(command.Parsed, axes.Length);
        long[] shape = [.. NpyPart.StoredShape(header)];
        if (command.IsReal && command.IsInverse && lengths[^1] is null)
            shape[axes[^1]] = FftCommand.EvenLength(shape[axes[^1]], terminal);
        for (int i = 0; i < axes.Length; i++)
            shape[axes[i]] = lengths[i] ?? shape[axes[i]];
        if (rank > 1 && shape.Max() > int.MaxValue)
        {
            throw source.Fault($"it has an axis of {shape.Max():N0} samples; " +
                $"in an array of several axes the limit is {int.MaxValue:N0}.");
        }
        return new(header, source.Position, shape, command.Options(axes));
    }
}

/// <summary>The command line of <c>twiddle fft --mpi</c>, and the parts of the command that read it.</summary>
internal sealed record MpiCommand(
    ParseResult Parsed,
    string Input,
    TransformOptions Transform,
    bool IsReal,
    bool IsSingle,
    Func<int[], PlanOptions> Options)
{
    public string? Output => Parsed.GetValue<string>("--output");

    public bool IsInverse => Transform.IsInverse(Parsed);
}
