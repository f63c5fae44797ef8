using System.Numerics;
using Twiddle.Backends.Source;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Lowering;
using Twiddle.Rules.Real;

namespace Twiddle.Export;

/// <summary>A transform in fixed point.</summary>
/// <param name="Formula">The finished formula, unscaled.</param>
/// <param name="Exact">Its scalar code in floating point.</param>
/// <param name="Memory">Its code in integers.</param>
/// <param name="Error">How those two differ.</param>
internal sealed record FixedPointCode(Formula Formula, Routine Exact, SourceMemory Memory, RoundingError Error);

/// <summary>Finds the fastest formula and integers for a machine that are accurate enough.</summary>
internal sealed class FixedPointFit(ExportRequest request, int dataBits)
{
    /// <summary>
    /// Kernels up to this radix keep the code within a few kilobytes, and run from a small processor's registers.
    /// </summary>
    private const int UsualRadix = 5;

    /// <summary>A prime factor up to this has a kernel too. Larger ones go by Rader's algorithm.</summary>
    private const int LargestPrimeRadix = 13;

    /// <summary>In whole words a point takes two registers, and a third for its share of the twiddles.</summary>
    private const int RegistersPerPoint = 3;

    /// <summary>A longer real DFT is better done as complex numbers, whose parts make pairs.</summary>
    private const int LargestNarrowRealKernel = 8;

    /// <summary>
    /// The RMS error on noise that is accepted, in units of the last place. The promise is 1.2 for any signal, and a
    /// full-scale square wave, being louder, makes more of the twiddles' error.
    /// </summary>
    private const double MostError = 0.9;

    /// <summary>That in narrow integers, where every product rounds. Whole words have bits to spare.</summary>
    private const double MostErrorInPairs = 1, MostErrorInWords = 2;

    /// <summary>
    /// In block floating point the unit follows the data, so the limit is on the bits that are wrong.
    /// </summary>
    private const int MostBitsLostInBlocks = 8;

    private const double DecibelsPerBit = 6.02;

    /// <summary>Leaves 16 bits of a 64-bit register for guard bits and for the growth inside a kernel.</summary>
    private const int WidestStorage = 48;

    private Machine Machine => request.Machine;

    private double Scale => request.Transform.Normalizer switch
    {
        null => request.Transform.Gain.Value.Real,
        _ when request.ScalesBlocks => 1,
        var normalizer => normalizer.ScaleFor(isFixedPoint: true).Factor,
    };

    /// <exception cref="ArgumentException">No integers are accurate enough.</exception>
    public FixedPointCode Find()
    {
        var errors = new List<RoundingError>();
        foreach (var (radix, format) in Attempts().Distinct())
        {
            if (Try(radix, format) is not { } code)
                continue;
            if (IsAccepted(code.Error, format))
                return code;
            errors.Add(code.Error);
        }
        string reason = errors.MaxBy(error => error.Decibels) is { } least
            ? $"its error would be {least.InWords(request.ScalesBlocks)}"
            : "its numbers are too far apart in size";
        throw new ArgumentException($"This cannot be done accurately in Q{dataBits - 1}: {reason}.");
    }

    /// <summary>The largest radix and the integers, the fastest first. A null radix leaves it to the machine.</summary>
    private IEnumerable<(int? Radix, FixedFormat Format)> Attempts()
    {
        int? radix = Machine == Machine.Scalar ? UsualRadix : Machine.IntegerRegisters / RegistersPerPoint;
        var plain = new FixedFormat(dataBits, dataBits);
        if (Machine.HasDspExtension)
        {
            // A pair takes one register, and spilling a few of those costs less than a further pass.
            var narrow = plain with { IsNarrow = true };
            if (narrow.HasPairs && Machine.IntegerRegisters is int registers)
                yield return ((int)BitOperations.RoundUpToPowerOf2((uint)registers), narrow);
            yield return (radix, narrow);
        }
        yield return (radix, plain);
        if (!request.ScalesBlocks)
            yield return (radix, new(dataBits, Math.Min(2 * dataBits, WidestStorage)));
    }

    private FixedPointCode? Try(int? radix, FixedFormat format)
    {
        var formula = FormulaFor(radix, format);
        var floats = FixedPointSource.Generate(formula, request.Transform);
        var memory = FloatingPointSource.LeastMemoryOf(floats, formula, request);
        var (exact, inputs, outputs) = (memory.Routine, (int)memory.Input, (int)memory.Output);

        // Wide scratch could not stand in for the input, as the copy for a call in place must.
        if (format.IsWide && (memory with { Routine = exact with { Fixed = format } }).CopiesInput)
            return null;
        try
        {
            var scans = request.ScalesBlocks ? Scans.Of(exact) : null;
            var routine = new Quantizer(exact, inputs, format, Scale, scans).Apply();
            var error = RoundingError.Of(routine, exact, Scale, inputs, outputs);
            memory = memory with { Routine = format.IsNarrow ? SmallProcessor.InPairs(routine) : routine };
            return new(formula, exact, memory, error);
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    private Formula FormulaFor(int? radix, FixedFormat format)
    {
        var transform = request.Transform;
        if (radix is null || !transform.IsOpen)
            return transform.FittedTo(new(Machine, Machine.ScalarBytes), request.Options.Rules);
        List<int> radices = [Math.Min(radix.Value, Machine.LargestRadix ?? Lowerer.LargestKernel)];
        var outline = transform.Outline.Map(node =>
        {
            if (node is not Transform part)
                return node;
            radices.AddRange(Integers.PrimeFactors(part.Size).Where(prime => prime <= LargestPrimeRadix));
            bool isHalved = format.IsNarrow && part is (RealDft or InverseRealDft)
                && part.Size > LargestNarrowRealKernel && part.Size % 2 == 0;
            return isHalved ? RealByPairs.Of(part, 2) : node;
        });
        var target = Target.Of<double>(Machine with { LargestRadix = radices.Max(), HasFma = false });
        return (transform with { Outline = outline }).FittedTo(target, request.Options.Rules);
    }

    private bool IsAccepted(RoundingError error, FixedFormat format)
    {
        if (request.ScalesBlocks)
            return error.Units == 0 || error.Decibels >= DecibelsPerBit * (dataBits - MostBitsLostInBlocks);
        return error.Units <= (format.HasPairs ? MostErrorInPairs : format.IsNarrow ? MostErrorInWords : MostError);
    }
}
