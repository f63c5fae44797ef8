using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>From a graph to a block: schedule, hide latencies, and allocate registers.</summary>
internal static class BlockCompiler
{
    /// <summary>With fewer registers there are none to hide latencies in.</summary>
    private const int FewestRegisters = 8;

    /// <summary>With more than a real processor has, the code is for a compiler that allocates its own.</summary>
    private const int MostRegisters = 32;

    /// <summary>Hiding latencies leaves this many registers free.</summary>
    private const int SpareRegisters = 2;

    public static Block Compile(
        (List<Expression> Stores, int Size) graph, Streams streams, SpillArea spills, Target target)
    {
        // What comes from a table or an operand can be had again at any time, so it need not be scheduled or spilled.
        bool IsFixed(Expression node) => node.Operation switch
        {
            Operation.Constant => true,
            Operation.Load or Operation.Broadcast =>
                streams.Paths[node.Address!.Stream].Region is Region.Constants or >= Region.Operand,
            Operation.Shuffle => node.Operands is [{ Operation: Operation.Load } load] && IsFixed(load),
            _ => false,
        };

        var order = Scheduler.Schedule(graph.Stores, graph.Size, IsFixed);
        var machine = target.Machine;
        if (machine.IsX86OrArm && machine.Registers is >= FewestRegisters and <= MostRegisters)
        {
            LatencyHiding.Reorder(order, graph.Size, machine.Registers - SpareRegisters, IsFixed);

            // An FMA overwrites an operand, so the compiler underneath needs one register for copies.
            machine = machine with { Registers = machine.Registers - 1 };
        }
        return RegisterAllocator.Allocate(order, graph.Size, machine, IsFixed, spills);
    }
}
