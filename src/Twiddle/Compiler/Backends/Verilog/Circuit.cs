using Twiddle.Code;

namespace Twiddle.Backends.Verilog;

/// <summary>What changes from one pass of a <see cref="Circuit"/> to the next.</summary>
/// <param name="Blocks">From a block's number in the formula to its place in memory.</param>
/// <param name="TwiddleMask">Butterfly number u takes twiddle number u &amp; TwiddleMask.</param>
/// <param name="Halvings">How many bits the results lose, beyond those that the butterfly's own rounding drops.</param>
internal sealed record CircuitPass(BitOrder Blocks, int TwiddleMask, int Halvings);

/// <summary>
/// Pease's machine, folded onto some butterflies. Memory holds blocks of one word for each butterfly. In each step the
/// butterflies take the words of two blocks in neighbouring pairs, and their results are wired back to the same two.
/// </summary>
internal sealed record Circuit
{
    /// <summary>One cycle to read the memory, and those of the butterfly.</summary>
    public const int Latency = 1 + ButterflyWriter.Latency;

    public required int Points { get; init; }

    public required int Butterflies { get; init; }

    public required FixedFormat Format { get; init; }

    /// <summary>One block in fixed point, from two points and a twiddle, its operand, to two points.</summary>
    public required Sweep Butterfly { get; init; }

    /// <summary>From a sample's number to its place in memory.</summary>
    public required BitOrder Loading { get; init; }

    /// <summary>From a word of the two blocks that a step writes to the butterflies' result that it takes.</summary>
    public required BitOrder Wiring { get; init; }

    public required CircuitPass[] Passes { get; init; }

    /// <summary>From the number of a block of bins to its place in memory, after the last pass.</summary>
    public required BitOrder Unloading { get; init; }

    public required (long Real, long Imaginary)[] Twiddles { get; init; }

    /// <summary>How often each butterfly is used in a pass.</summary>
    public int Steps => Points / 2 / Butterflies;

    /// <summary>The cycles of all the passes. Each waits for the last results of the one before.</summary>
    public int WorkCycles => Passes.Length * (Steps + Latency);

    /// <summary>
    /// How many frames the memory holds. Two will do if one can leave and the next enter during the passes.
    /// </summary>
    public int Buffers => WorkCycles >= 2 * Points ? 2 : 3;

    public int CyclesPerFrame => Math.Max(Points, WorkCycles);
}
