using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>Makes the graph of a stage's loop body: load, multiply, apply the kernel, multiply, store.</summary>
internal sealed class BlockBuilder
{
    private readonly Stage stage;
    private readonly Vectorization vectorization;
    private readonly SweepMemory memory;
    private readonly Graph graph;
    private readonly LaneOrder order;
    private readonly Transfers transfers;
    private readonly Arithmetic arithmetic;

    private BlockBuilder(Stage stage, Vectorization vectorization, SweepMemory memory, Target target, int iterations)
    {
        this.stage = stage;
        this.vectorization = vectorization;
        this.memory = memory;
        graph = new(target);
        order = new(graph, iterations, vectorization.Unit);
        transfers = new(graph);

        var simplifier = new Simplifier(graph, order.Width);
        memory.Factors.Simplifier = simplifier;
        memory.Factors.Operands = new(graph, vectorization, iterations, memory.AddressesOf);
        arithmetic = vectorization.IsInterleaved
            ? new InterleavedArithmetic(simplifier, memory.Factors)
            : new SplitArithmetic(simplifier, memory.Factors);
    }

    /// <summary>
    /// The stores of a block that runs some iterations of the vector loop at once; the rest of the graph hangs from
    /// them.
    /// </summary>
    public static (List<Expression> Stores, int Size) Build(
        Stage stage, Vectorization vectorization, SweepMemory memory, Target target, int iterations)
    {
        var builder = new BlockBuilder(stage, vectorization, memory, target, iterations);
        var inputs = builder.Load();
        var outputs = new KernelEvaluator(builder.arithmetic, stage.Inner).Apply(stage.Kernel, inputs);
        var stores = builder.Store(outputs);
        return (stores, builder.graph.Size);
    }

    /// <summary>The kernel's inputs. All are loaded together, so that neighbours can be zipped.</summary>
    private Value[] Load()
    {
        var loads = Array.ConvertAll(stage.Loads, LoadsOf);
        transfers.Load([.. loads.SelectMany(parts => parts).OfType<Transfer>()], vectorization.Unit);
        memory.Factors.Operands.Load(stage.OperandFactors());

        var inputs = new Value[loads.Length];
        for (int i = 0; i < inputs.Length; i++)
        {
            var port = stage.Loads[i];
            var value = new Value(Loaded(port.Real, loads[i][0]), Loaded(SecondSlotOf(port), loads[i][1]));
            if (port.IsConjugated)
                value = arithmetic.Conjugate(value);
            inputs[i] = arithmetic.Multiply(value, port.Factors);
        }
        return inputs;
    }

    private List<Expression> Store(Value[] outputs)
    {
        var results = new List<Transfer>();
        for (int i = 0; i < outputs.Length; i++)
        {
            var port = stage.Stores[i];
            var value = arithmetic.Multiply(outputs[i], port.Factors, isStore: true);
            if (port.IsConjugated)
                value = arithmetic.Conjugate(value);

            // A port that squares has no imaginary slot, so its stage is not interleaved.
            if (port.IsSquared)
                value = ((SplitArithmetic)arithmetic).SquaredMagnitude(value);
            if (port.Addend is not null)
                value = arithmetic.Add(value, AddendOf(port));
            if (port.Real is { } first)
                results.Add(TransferOf(first, Settled(value.First, port.Gain)));
            if (SecondSlotOf(port) is { } second)
                results.Add(TransferOf(second, Settled(value.Second, port.Gain)));
        }
        var stores = new List<Expression>();
        transfers.Store(results, vectorization.Unit, stores);
        return stores;
    }

    private Value AddendOf(Port store)
    {
        var (real, imaginary) = memory.Factors.Operands.Read(store.Addend!);
        return new(new Term(real), SecondSlotOf(store) is null ? null : new Term(imaginary));
    }

    /// <summary>Where a value's second term lies. Interleaved values have none.</summary>
    private Slot? SecondSlotOf(Port port) => vectorization.IsInterleaved ? null : port.Imaginary;

    private long StrideOf(Slot slot) => slot.Offset.StrideOf(vectorization.Loop);

    private Transfer TransferOf(Slot slot, Expression? stored) =>
        order.TransferOf(StrideOf(slot), memory.AddressesOf(slot), stored);

    private Transfer?[] LoadsOf(Port port) => [LoadOf(port.Real), LoadOf(SecondSlotOf(port))];

    private Transfer? LoadOf(Slot? slot) => slot is null ? null : TransferOf(slot, stored: null);

    private Term? Loaded(Slot? slot, Transfer? load) =>
        load is null ? null : new Term(order.Turn(StrideOf(slot!), load.Value!));

    private Expression Settled(Term? term, double gain)
    {
        var value = arithmetic.Simplifier.Settle(term);
        return gain == 1 ? value : graph.Make(Operation.Multiply, value, graph.Constant(value.Width, gain, gain));
    }
}
