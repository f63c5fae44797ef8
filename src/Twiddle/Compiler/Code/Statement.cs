namespace Twiddle.Code;

/// <summary>A piece of the low-level form, which every back end prints.</summary>
internal abstract record Statement;

/// <summary>
/// Runs sweeps, or further rounds, for each value of some counters, the first slowest. The counters are numbered on
/// from those of the rounds outside. Iterations are independent, so those of an outermost one may be shared among
/// processors.
/// </summary>
internal sealed record Rounds(long[] Counts, Statement[] Body, int Processors) : Statement
{
    public long Iterations { get; } = Counts.Aggregate(1L, (product, count) => product * count);
}

/// <summary>
/// A pointer that starts at Start + Σ counter·stride elements into a region, over the counters of the rounds outside.
/// </summary>
internal sealed record Cursor(Region Region, long Start, long[] Strides)
{
    public int ElementBytes(Target target) => Region == Region.Indices ? sizeof(long) : target.ScalarBytes;
}

/// <summary>
/// One stage: loops, advances and blocks, over streams of its own. <paramref name="Title"/> says what it computes.
/// </summary>
internal sealed record Sweep(string Title, Cursor[] Streams, Statement[] Body) : Statement;

/// <summary>Code that was compiled elsewhere, with vectors of up to some scalars and tables of its own.</summary>
internal sealed record OpaqueCode(int Width, long TableBytes) : Statement;

/// <summary>Runs a transform between two plain arrays, which are the same or lie apart.</summary>
internal unsafe delegate void PartCode(byte* input, byte* output);

/// <summary>A call of code that many routines share.</summary>
internal sealed record PartCall(PartCode Code, Cursor Input, Cursor Output) : Statement;

/// <summary>Runs its body a number of times, which is at least two.</summary>
internal sealed record Loop(long Count, Statement[] Body) : Statement;

/// <summary>Moves each stream by some elements. A stream may point outside its region while it is not used.</summary>
internal sealed record Advance(long[] Steps) : Statement;

/// <summary>
/// Puts a value in a register, or with a <see cref="Operation.Store"/> in memory. Operands are registers, constants or
/// loads.
/// </summary>
internal readonly record struct Instruction(int Register, Expression Value)
{
    /// <summary>The register of a store.</summary>
    public const int NoRegister = -1;
}

/// <summary>Straight-line code. No register is live across its ends.</summary>
internal sealed record Block(Instruction[] Instructions) : Statement
{
    /// <summary>
    /// Places that will be needed soon. A back end may ask the cache for them, which reads nothing and cannot fault.
    /// </summary>
    public Address[] Prefetches { get; init; } = [];

    public int Widest
    {
        get
        {
            int widest = 1;
            foreach (var instruction in Instructions)
                widest = Math.Max(widest, instruction.Value.Width);
            return widest;
        }
    }
}

/// <summary>
/// A compiled formula: rounds and sweeps, the memory that they need, and the contents of <see cref="Region.Constants"/>
/// and <see cref="Region.Indices"/>.
/// </summary>
internal sealed record Routine(
    Target Target, Statement[] Body, MemoryNeeds Memory, IReadOnlyList<double> Constants, IReadOnlyList<long> Indices)
{
    /// <summary>The sizes of its numbers if they are integers; null for the target's floating point.</summary>
    public FixedFormat? Fixed { get; init; }

    /// <summary>Whether any of some statements reads an operand.</summary>
    public static bool ReadsOperands(Statement[] statements) => Array.Exists(statements, statement => statement switch
    {
        Rounds rounds => ReadsOperands(rounds.Body),
        Sweep sweep => Array.Exists(sweep.Streams, cursor => cursor.Region >= Region.Operand),
        KernelCall call => call.ReadsOperands,
        _ => false,
    });

    /// <summary>The scalars in the widest vector under some statements.</summary>
    public static int WidestIn(Statement[] statements)
    {
        int widest = 1;
        foreach (var statement in statements)
        {
            widest = Math.Max(widest, statement switch
            {
                Rounds rounds => WidestIn(rounds.Body),
                Sweep sweep => WidestIn(sweep.Body),
                Loop loop => WidestIn(loop.Body),
                Block block => block.Widest,
                KernelCall call => call.Width,
                OpaqueCode code => code.Width,
                _ => 1,
            });
        }
        return widest;
    }

    /// <summary>Calls a function for each block under some statements, with the number of times that it runs.</summary>
    public static void ForEachBlock(Statement[] statements, Action<Block, long> visit, long times = 1)
    {
        foreach (var statement in statements)
        {
            switch (statement)
            {
                case Rounds rounds:
                    ForEachBlock(rounds.Body, visit, times * rounds.Iterations);
                    break;
                case Sweep sweep:
                    ForEachBlock(sweep.Body, visit, times);
                    break;
                case Loop loop:
                    ForEachBlock(loop.Body, visit, times * loop.Count);
                    break;
                case Block block:
                    visit(block, times);
                    break;
            }
        }
    }
}
