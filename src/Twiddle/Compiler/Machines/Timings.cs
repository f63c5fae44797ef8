namespace Twiddle.Machines;

/// <summary>
/// How long a machine's instructions take, in cycles. The time of an operation is that to its first result, and 0 makes
/// it free. The other lanes follow at <see cref="LanesPerCycle"/>.
/// </summary>
internal sealed record Timings
{
    public int Add { get; init; } = 1;

    public int Multiply { get; init; } = 1;

    public int Fma { get; init; } = 1;

    public int Shuffle { get; init; } = 1;

    public int Load { get; init; } = 1;

    public int Store { get; init; } = 1;

    /// <summary>What each turn of an innermost loop adds.</summary>
    public int Loop { get; init; }

    /// <summary>How many lanes a unit finishes in a cycle; 0 for a whole vector.</summary>
    public int LanesPerCycle { get; init; }

    /// <summary>Whether the adder, the multiplier, the shuffler and the memory ports work at the same time.</summary>
    public bool Overlap { get; init; }

    public int LoadPorts { get; init; } = 1;

    public int StorePorts { get; init; } = 1;

    /// <summary>What it takes for processors to wait for one another after a step.</summary>
    public int Barrier { get; init; }

    /// <summary>What it takes a processor to get one complex number from another, on top of loading it.</summary>
    public int Exchange { get; init; }
}
