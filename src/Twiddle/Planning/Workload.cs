using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>What a lowered formula asks of a processor, counted from its stages without generating their code.</summary>
internal sealed class Workload
{
    private readonly Target target;
    private readonly double wholeBytes;
    private readonly double localBytes;

    /// <param name="program">The stages.</param>
    /// <param name="target">What they run on.</param>
    /// <param name="dataBytes">The size of the input and the output together.</param>
    public Workload(LoweredProgram program, Target target, double dataBytes)
    {
        this.target = target;
        var stages = new List<Sweep>();
        program.ForEachStage((stage, enclosing) => stages.Add(new(stage, enclosing, Vectorization.Choose(stage, target))));
        wholeBytes = dataBytes + program.Memory.Scratch * target.ScalarBytes + stages.Sum(TableBytesOf);
        localBytes = program.Memory.Local * target.ScalarBytes;
        stages.ForEach(Count);
    }

    /// <summary>Vector instructions inside the kernels.</summary>
    public double Arithmetic { get; private set; }

    /// <summary>Vectors multiplied from a table.</summary>
    public double Twiddles { get; private set; }

    /// <summary>Vectors loaded or stored.</summary>
    public double Moves { get; private set; }

    /// <summary>The further instructions of loads and stores that are not plain runs.</summary>
    public double Shuffles { get; private set; }

    public double Spills { get; private set; }

    /// <summary>The arithmetic of kernels so long that their code and spills crowd the caches.</summary>
    public double LongArithmetic { get; private set; }

    /// <summary>Vectors that lie across two cache lines.</summary>
    public double Straddles { get; private set; }

    /// <summary>Runs in an array too large for the address cache, each of which may need a walk of the page tables.</summary>
    public double PageWalks { get; private set; }

    /// <summary>How often an innermost loop starts.</summary>
    public double LoopStarts { get; private set; }

    /// <summary>Lines brought from beyond the first cache, from beyond the second, and from memory.</summary>
    public double[] Misses { get; } = new double[3];

    /// <summary>Vectors that fight for a set of the first cache, and of the second.</summary>
    public double[] Conflicts { get; } = new double[2];

    /// <summary>Runs of lines beyond the second cache, each of which the prefetcher must find afresh.</summary>
    public double Runs { get; private set; }

    /// <summary>Lines beyond the second cache, for each eight streams past the first eight that a loop keeps going.</summary>
    public double CrowdedStreams { get; private set; }

    /// <summary>The last cache is shared and its size is not known; this is what one core can count on.</summary>
    private double LastCacheBytes => Math.Max(16 << 20, target.Machine.OuterCacheBytes);

    /// <summary>The vector instructions of a kernel on interleaved complex vectors.</summary>
    private static double WorkOf(Formula kernel) => kernel switch
    {
        Dft => kernel.Rows * Radices.Arithmetic(kernel.Rows),
        Transform transform => transform.Size * (Radices.Arithmetic(transform.Size) + (transform is Trigonometric ? 1.5 : 0)) / 2,
        MatrixLiteral => kernel.Rows,
        TensorProduct tensor => tensor.Terms().Sum(term => term.Outer * term.Inner * WorkOf(term.Factor)),
        _ => kernel.Operands.Sum(WorkOf),
    };

    private static IEnumerable<List<LoopVariable>> TablesOf(Stage stage) =>
        from factors in stage.Loads.Concat(stage.Stores).Select(port => port.Factors).Concat(stage.Inner.Select(factor => new[] { factor }))
        where factors.Length > 0
        from layer in FactorTables.Layers(factors)
        select Streams.VariablesOf(layer[0].Position);

    private static double Iterations(IEnumerable<LoopVariable> loops) => loops.Aggregate(1.0, (product, loop) => product * loop.Count);

    private double TableBytesOf(Sweep sweep) => sweep.Tables.Sum(Iterations) * 2 * target.ScalarBytes;

    private void Count(Sweep sweep)
    {
        var (stage, enclosing, vectorization) = sweep;
        double calls = Iterations(enclosing), steps = stage.Loops.Aggregate(calls, (product, loop) => product * vectorization.StepsOf(loop));
        double parts = vectorization.IsInterleaved ? 1 : 2;
        List<Slot> SlotsOf(Port[] ports) => vectorization.IsInterleaved ? [.. ports.Where(port => !port.IsNothing).Select(port => port.Real!)] : Stage.SlotsOf(ports);
        var (loads, stores) = (SlotsOf(stage.Loads), SlotsOf(stage.Stores));
        int live = Math.Max(loads.Count, stores.Count);
        Arithmetic += steps * WorkOf(stage.Kernel) * (vectorization.IsInterleaved ? 1 : 1.75);
        Twiddles += steps * Math.Sqrt(parts) * sweep.Tables.Count;
        Moves += steps * (loads.Count + stores.Count);
        Shuffles += steps * (loads.Sum(slot => vectorization.AccessCost(slot, loads) - 1) + stores.Sum(slot => vectorization.AccessCost(slot, stores) - 1));
        Spills += steps * live * Radices.Spills(live, target);
        LongArithmetic += steps * live * Math.Max(0, (double)live / target.Machine.Registers - 2);
        LoopStarts += stage.Loops is [.., var innermost] ? steps / vectorization.StepsOf(innermost) : calls;

        double tableLines = calls * TableBytesOf(sweep) / Target.CacheLineBytes / (sweep.Tables is [var first, ..] ? Iterations(first.Intersect(enclosing)) : 1);
        CountMisses(tableLines, enclosing.Length > 0 && sweep.Tables.TrueForAll(loops => !loops.Intersect(enclosing).Any()) ? 2 * localBytes + TableBytesOf(sweep) : wholeBytes);
        bool isInPlace = loads is [var load, ..] && stores.Exists(store => store.Offset.IsSameAs(load.Offset) && IsSameMemory(load.Storage, store.Storage));
        CountTraffic(sweep, loads, steps, isInPlace ? 0.5 : 1);
        CountTraffic(sweep, stores, steps, isInPlace ? 0.5 : 1);
    }

    private static bool IsSameMemory(Storage a, Storage b) =>
        (a.Region == b.Region && a.Start == b.Start) || (a.Region == Region.Work && b.Region == Region.Output);

    private void CountTraffic(Sweep sweep, List<Slot> slots, double steps, double share)
    {
        if (slots.Count == 0)
            return;
        var (stage, enclosing, vectorization) = sweep;
        double bytes = slots[0].Storage.Region == Region.Local ? 2 * localBytes : wholeBytes;
        double lines = share * Iterations(enclosing) * stage.Iterations * slots.Count * vectorization.Unit * target.ScalarBytes / Target.CacheLineBytes;

        // A run is what neighbouring ports, and then the innermost loops, cover without a gap.
        long gap = slots.Select(slot => Math.Abs(slot.Offset.Constant - slots[0].Offset.Constant)).Where(distance => distance > 1).DefaultIfEmpty(0).Min();
        long run = gap == vectorization.Unit ? slots.Count * gap : slots.Count > 1 && slots[1].Offset.Constant == slots[0].Offset.Constant + 1 ? 2 : vectorization.Unit;
        double streams = gap > vectorization.Unit ? slots.Count : 1;
        for (int i = stage.Loops.Length - 1; i >= 0 && Math.Abs(slots[0].Offset.StrideOf(stage.Loops[i])) is var stride && stride > 0 && stride <= run; i--)
            run = stride * stage.Loops[i].Count;
        if (run >= gap)
            streams = run == gap ? 1 : streams;
        double runLines = (double)run * target.ScalarBytes / Target.CacheLineBytes, far = Caches.Overflow(bytes, target.Machine.OuterCacheBytes);
        CountMisses(lines * Math.Max(1, Math.Min(2, 1 / runLines)), bytes);
        double runs = lines / Math.Max(runLines, 0.5) * (streams == 1 && run == gap ? 0 : 1);
        Runs += far * runs;
        PageWalks += Caches.Overflow(bytes, LastCacheBytes / 2) * runs;
        bool IsAligned(Slot slot) => Array.TrueForAll(slot.Offset.Terms, term => term.Atom == vectorization.Loop || term.Stride % vectorization.Width == 0) && slot.Offset.Constant % vectorization.Width == 0;
        Straddles += steps * slots.Count(slot => Math.Abs(slot.Offset.StrideOf(vectorization.Loop)) == vectorization.Unit && !IsAligned(slot)) * vectorization.Width / target.ScalarsPerLine;
        CrowdedStreams += far * lines * Math.Max(0, streams / 8 - 1);
        int ports = Math.Max(1, (int)(slots.Count / (vectorization.IsInterleaved || gap == 0 ? 1 : 2)));
        Conflicts[0] += steps * slots.Count * Caches.Crowding(ports, gap * target.ScalarBytes, target.Machine.InnerCacheBytes, target) * Math.Min(gap, 1);
        Conflicts[1] += steps * slots.Count * Caches.Crowding(ports, gap * target.ScalarBytes, target.Machine.OuterCacheBytes, target) * Math.Min(gap, 1);
    }

    private void CountMisses(double lines, double bytes)
    {
        Misses[0] += lines * Caches.Overflow(bytes, target.Machine.InnerCacheBytes);
        Misses[1] += lines * Caches.Overflow(bytes, target.Machine.OuterCacheBytes);
        Misses[2] += lines * Caches.Overflow(bytes, LastCacheBytes);
    }

    private sealed record Sweep(Stage Stage, LoopVariable[] Enclosing, Vectorization Vectorization)
    {
        /// <summary>For each multiplication by a table, the loops that it depends on.</summary>
        public List<List<LoopVariable>> Tables { get; } = [.. TablesOf(Stage)];
    }
}
