using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Gives a scalar routine integers as its numbers. The loops, addresses and order of operations stay. Each stage rounds
/// once, as it stores, to the finest power of two in which the largest result that any input can give still fits.
/// </summary>
/// <param name="routine">Scalar code without fused operations or operands.</param>
/// <param name="peaks">Its bounds.</param>
/// <param name="format">The sizes of the integers.</param>
/// <param name="scale">What the result is to be multiplied by.</param>
internal sealed class Quantizer(Routine routine, Peaks peaks, FixedFormat format, double scale)
{
    /// <summary>Room above a bound for the rounding of earlier stages and of the twiddles.</summary>
    private const double Margin = 1.01;

    public StoredForm Input { get; } = new(format.DataBits, 1 - format.DataBits);

    /// <summary>The scale is a shift, and a factor from above 1/2 to 1.</summary>
    public StoredForm Output => Input with
    {
        Exponent = Input.Exponent - ScaleExponent,
        Gain = Math.ScaleB(scale, -ScaleExponent),
    };

    public StoredForm Table { get; } = TableFor(routine.Constants.Select(Math.Abs).Append(1).Max(), format.TableBits);

    /// <summary>The forms that results have between stages, in the order in which they first occur.</summary>
    public IEnumerable<StoredForm> Intermediates => peaks.OfAllStores.Select(Holding).Distinct();

    private int ScaleExponent => (int)Math.Ceiling(Math.Log2(scale));

    /// <exception cref="OverflowException">A kernel's values are too far apart in size for the registers.</exception>
    public Routine Apply() => routine with
    {
        Body = Convert(routine.Body, sweep: null),
        Constants = [.. routine.Constants.Select(EntryFor)],
        Fixed = format,
    };

    /// <summary>The integer that stands for a number in a table.</summary>
    public double EntryFor(double number) => Math.Round(Math.ScaleB(number, -Table.Exponent));

    private static StoredForm TableFor(double largest, int bits)
    {
        int exponent = BlockQuantizer.ExponentToHold(largest * Margin, bits);
        return new(bits, exponent) { LargestFactor = Math.Round(Math.ScaleB(largest, -exponent)) };
    }

    private StoredForm Holding(double peak) =>
        new(format.StorageBits, BlockQuantizer.ExponentToHold(peak * Margin, format.StorageBits));

    private StoredForm FormOf(Expression access, Sweep sweep, Block block) =>
        sweep.Streams[access.Address!.Stream].Region switch
        {
            Region.Input => Input,
            Region.Output => Output,
            Region.Constants => Table,
            _ when access.Operation == Operation.Store => Holding(peaks.OfStores(sweep)),
            _ => Holding(peaks.OfLoad(block, access.Address)),
        };

    private Statement[] Convert(Statement[] statements, Sweep? sweep) =>
        Array.ConvertAll(statements, statement => statement switch
        {
            Rounds rounds => rounds with { Body = Convert(rounds.Body, sweep: null) },
            Sweep next => next with { Body = Convert(next.Body, next) },
            Loop loop => loop with { Body = Convert(loop.Body, sweep) },
            Block block => BlockQuantizer.Apply(block, format.RegisterBits, access => FormOf(access, sweep!, block)),
            _ => statement,
        });
}
