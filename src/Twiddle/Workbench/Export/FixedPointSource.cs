using System.Globalization;
using Twiddle.Backends.Source;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Planning;

namespace Twiddle.Export;

/// <summary>Writes C in fixed point, with the shortest integers between its stages that are accurate enough.</summary>
internal static class FixedPointSource
{
    /// <summary>Finding the bounds and the error takes some seconds at this size.</summary>
    private const int MostPoints = 1 << 18;

    /// <summary>A spilled value would be rounded twice, so a kernel must fit in registers.</summary>
    private const int Registers = 4096;

    /// <summary>
    /// Kernels up to this radix keep the code within a few kilobytes, and run from a small processor's registers.
    /// </summary>
    private const int UsualRadix = 5;

    /// <summary>A prime factor up to this has a kernel too. Larger ones go by Rader's algorithm.</summary>
    private const int LargestPrimeRadix = 13;

    /// <summary>
    /// The RMS error on noise that is accepted, in units of the last place. The promise is 1.2 for any signal, and a
    /// full-scale square wave, being louder, makes more of the twiddles' error.
    /// </summary>
    private const double MostError = 0.9;

    /// <summary>Leaves 16 bits of a 64-bit register for guard bits and for the growth inside a kernel.</summary>
    private const int WidestStorage = 48;

    private static Target Scalars => Target.Of<double>(Machine.Scalar with { Registers = Registers });

    public static string Write(ExportRequest request, int dataBits)
    {
        Check(request);
        var transform = request.Transform;
        var formula = transform.FittedTo(TargetOfPlanning(request), request.Options.Rules);
        var exact = Generate(formula, transform);
        double scale = transform.Normalizer?.ScaleFor(isFixedPoint: true).Factor ?? transform.Gain.Value.Real;
        var (memory, error) = Quantize(FloatingPointSource.MemoryOf(exact, formula, request), dataBits, scale);
        var writer = new CWriter(memory, request.Name);
        string code = writer.Write();
        string[] paragraphs =
        [
            HeadComment.Title(transform, isFixedPoint: true),
            writer.Usage.First(),
            $"{HeadComment.Arrays(memory, CFixedPoint.TypeOf(dataBits))} {Numbers(dataBits, error)}",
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
    public static string Numbers(int dataBits, double error) =>
        $"The numbers are Q{dataBits - 1}: an integer stands for itself divided by 2^{dataBits - 1}. "
        + "No input makes anything wrap, and a result that does not fit saturates. "
        + $"The error on noise is {error.ToString("F2", CultureInfo.InvariantCulture)} units in the last place, RMS.";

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
    }

    private static Target TargetOfPlanning(ExportRequest request)
    {
        var (machine, outline) = (request.Machine, request.Transform.Outline);
        if (machine != Machine.Scalar || !request.Transform.IsOpen)
            return new(machine, machine.ScalarBytes);
        var radices = new List<int> { UsualRadix };
        outline.Map(node =>
        {
            if (node is Transform transform)
                radices.AddRange(Integers.PrimeFactors(transform.Size).Where(prime => prime <= LargestPrimeRadix));
            return node;
        });
        return Target.Of<double>(machine with { LargestRadix = radices.Max() });
    }

    private static (SourceMemory Memory, double Error) Quantize(SourceMemory exact, int dataBits, double scale)
    {
        var (inputs, outputs) = ((int)exact.Input, (int)exact.Output);
        var peaks = new Peaks(exact.Routine, inputs);
        double least = double.PositiveInfinity;
        foreach (int storageBits in (int[])[dataBits, Math.Min(2 * dataBits, WidestStorage)])
        {
            var format = new FixedFormat(dataBits, storageBits);
            if (TryApply(new(exact.Routine, peaks, format, scale)) is not { } routine)
                continue;

            // Wide scratch could not stand in for the input, as the copy for a call in place must.
            var memory = exact with { Routine = routine };
            if (format.IsWide && memory.CopiesInput)
                continue;
            double error = RoundingError.Of(routine, exact.Routine, scale, inputs, outputs);
            if (error <= MostError)
                return (memory, error);
            least = Math.Min(least, error);
        }
        string reason = double.IsFinite(least)
            ? $"its error would be {least.ToString("G2", CultureInfo.InvariantCulture)} units in the last place"
            : "its numbers are too far apart in size";
        throw new ArgumentException($"This cannot be done accurately in Q{dataBits - 1}: {reason}.");
    }

    private static Routine? TryApply(Quantizer quantizer)
    {
        try
        {
            return quantizer.Apply();
        }
        catch (OverflowException)
        {
            return null;
        }
    }
}
