using Twiddle.Backends.Source;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Planning;

namespace Twiddle.Export;

/// <summary>Writes C in fixed point.</summary>
internal static class FixedPointSource
{
    /// <summary>Finding the bounds and the error takes some seconds at this size.</summary>
    private const int MostPoints = 1 << 18;

    /// <summary>A spilled value would be rounded twice, so a kernel must fit in registers.</summary>
    private const int Registers = 4096;

    private static Target Scalars => Target.Of<double>(Machine.Scalar with { Registers = Registers });

    public static string Write(ExportRequest request, int dataBits)
    {
        Check(request);
        var transform = request.Transform;
        var (formula, exact, memory, error) = new FixedPointFit(request, dataBits).Find();
        var writer = new CWriter(memory, request.Name);
        string code = writer.Write();
        bool isBlock = request.ScalesBlocks;
        string[] paragraphs =
        [
            isBlock
                ? $"{transform.Title}, unscaled but divided by 2 to the power that the function returns."
                : HeadComment.Title(transform, isFixedPoint: true),
            writer.Usage.First(),
            $"{HeadComment.Arrays(memory, CFixedPoint.TypeOf(dataBits))} {Numbers(dataBits, error, isBlock)}",
            .. writer.Usage.Skip(1),
            HeadComment.Shown(formula, "Formula, before scaling"),
            HeadComment.Operations(exact),
        ];
        return HeadComment.Of(paragraphs, request) + code;
    }

    /// <summary>The scalar code of a formula, as it must be to be given integers.</summary>
    public static Routine Generate(Formula formula, ExportedTransform transform) =>
        Compiler.Generate(formula, Scalars, transform.Input, transform.Output);

    /// <summary>What the head comment says of the numbers.</summary>
    public static string Numbers(int dataBits, RoundingError error, bool isBlock = false) =>
        $"The numbers are Q{dataBits - 1}: an integer stands for itself divided by 2^{dataBits - 1}. "
        + (isBlock
            ? "Each pass is scaled to suit the data, so nothing wraps. The power is negative for a quiet signal. "
            : "No input makes anything wrap, and a result that does not fit saturates. ")
        + $"The error on noise is {error.InWords(isBlock)}.";

    private static void Check(ExportRequest request)
    {
        var outline = request.Transform.Outline;
        if (request.Language != SourceLanguage.C)
            throw new ArgumentException("Fixed point is written in C or Verilog, not in C#.");
        if (request.HasIntrinsics)
            throw new ArgumentException(
                $"Fixed point is scalar code, so it cannot use the vectors of {request.Machine.Name}.");
        if (OperandDiagonal.OccursIn(outline))
            throw new ArgumentException(
                "Fixed point cannot have operands: its scaling must know every factor beforehand.");
        if (Math.Max(outline.Rows, outline.Columns) > MostPoints)
            throw new ArgumentException($"Fixed point is written for up to {MostPoints} points.");
        if (request.ScalesBlocks && request.Options.Normalization != Normalization.Backward)
            throw new ArgumentException("Block scaling has no norm: it gives the unscaled transform and a power of 2.");
        if (request.ScalesBlocks && request.Options.HasBatch)
            throw new ArgumentException("Block scaling has no batch: each transform returns an exponent of its own.");
    }
}
