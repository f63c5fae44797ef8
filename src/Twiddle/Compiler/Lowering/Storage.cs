using Twiddle.Code;

namespace Twiddle.Lowering;

/// <summary>How the numbers of a vector lie in memory.</summary>
internal enum Arrangement
{
    /// <summary>Each imaginary part follows its real part.</summary>
    Interleaved,

    /// <summary>The real parts in one run, and the imaginary parts in another.</summary>
    Split,

    /// <summary>There are no imaginary parts.</summary>
    Real,
}

/// <summary>The memory of one vector. That of an intermediate result is placed once all the stages are known.</summary>
internal sealed class Storage(long scalars, Region region = Region.Scratch)
{
    private static readonly Storage?[] Operands = new Storage?[OperandDiagonal.MostOperands];

    public long Scalars => scalars;

    public Region Region { get; set; } = region;

    /// <summary>Where it starts in its region, in scalars.</summary>
    public long Start { get; set; }

    /// <summary>The caller's memory for an operand. It is never placed, so all programs share one.</summary>
    public static Storage OfOperand(int number)
    {
        if (Operands[number] is null)
            Interlocked.CompareExchange(ref Operands[number], new(0, Region.Operand + number), null);
        return Operands[number]!;
    }
}

/// <summary>Some neighbouring scalars of a region.</summary>
internal sealed record MemoryRun(Region Region, long Start, long Count)
{
    /// <summary>What lies between two fractions of the way through it.</summary>
    public MemoryRun Part(double from, double to) =>
        new(Region, Start + (long)(from * Count), (long)(to * Count) - (long)(from * Count));
}

/// <summary>
/// How a caller's vector lies in memory, from its lowest element. Strides count elements; with no dimensions it is
/// dense.
/// </summary>
internal sealed record DataLayout(Arrangement Arrangement, Dimension[]? Dimensions = null)
{
    public static DataLayout Complex { get; } = new(Arrangement.Interleaved);

    public static DataLayout Real { get; } = new(Arrangement.Real);

    /// <summary>Memory that the caller will want next. It is only prefetched, so it need not exist.</summary>
    public MemoryRun? Upcoming { get; init; }

    public int ScalarsPerElement => Arrangement == Arrangement.Interleaved ? 2 : 1;
}
