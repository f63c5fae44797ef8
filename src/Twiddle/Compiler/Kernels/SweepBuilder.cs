using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>
/// Turns a stage into a sweep: a block for whole vectors, another for what is left of the vector loop, and the loops
/// round them.
/// </summary>
internal sealed class SweepBuilder
{
    private readonly Stage stage;
    private readonly LoopVariable[] enclosing;
    private readonly RoutineTables tables;
    private readonly Vectorization vectorization;
    private readonly SweepMemory memory;
    private readonly Streams streams;
    private readonly SpillArea spills;
    private readonly Block? whole;
    private readonly Block? rest;

    public SweepBuilder(Stage stage, LoopVariable[] enclosing, RoutineTables tables, long spillStart)
    {
        var target = tables.Target;
        stage = LongVectors.JoinLoops(WithScalingOnLoads(stage), target);
        this.stage = stage;
        this.enclosing = enclosing;
        this.tables = tables;
        vectorization = Vectorization.Choose(stage, target);
        memory = new([.. enclosing, .. stage.Loops], vectorization, tables.Spectra);
        memory.Factors.LargestExpanded = FactorTables.LargestExpandedIn(stage, enclosing, target);
        streams = memory.Streams;
        spills = new(streams, spillStart, vectorization.Width);
        var (vectors, left) = Math.DivRem(vectorization.Loop.Count, vectorization.Iterations);
        whole = vectors == 0 ? null : BlockOf(vectorization.Iterations);
        rest = left == 0 ? null : BlockOf((int)left);
    }

    /// <summary>What the sweep is to prefetch for the next call.</summary>
    public MemoryRun[] Upcoming { get; init; } = [];

    public FactorTables Factors => memory.Factors;

    public long SpillEnd => spills.End;

    /// <summary>Appends the sweep's tables to those of the routine.</summary>
    public Sweep Finish()
    {
        memory.PlaceTables(tables);
        var prefetches = Prefetching.For(stage, enclosing, streams, tables.Target);
        LoopVariable[] loops = [.. enclosing, .. stage.Loops];
        foreach (var run in Upcoming)
            prefetches = [.. prefetches, .. Lookahead.Cross(run, loops, vectorization, streams, tables.Target)];
        var body = Nest(0, (whole ?? rest!) with { Prefetches = prefetches }, new long[streams.Paths.Count]);
        var cursors = streams.Paths.ConvertAll(path => path.CursorOver(enclosing));
        string times = stage.Iterations == 1 ? "once" : $"{stage.Iterations} times";
        return new($"{TitleOf(stage.Kernel)}, {times}", [.. cursors], [.. body]);
    }

    private static string TitleOf(Formula kernel) => kernel switch
    {
        Identity or Conjugated { Operand: Identity } => "move",
        Transform or Conjugated { Operand: Transform } => kernel.ToString(),
        _ => $"{kernel.Rows}×{kernel.Columns} kernel",
    };

    /// <summary>
    /// A real scale on every output may as well be on every input, where it disappears into the twiddles.
    /// </summary>
    private static Stage WithScalingOnLoads(Stage stage)
    {
        var scaling = Array.Find(stage.Stores[0].Factors, factor => factor.IsRealScaling);
        if (scaling is null)
            return stage;
        bool IsScaling(Factor factor) => ReferenceEquals(factor.Diagonal, scaling.Diagonal);
        Port Unscaled(Port port) => port with { Factors = Array.FindAll(port.Factors, factor => !IsScaling(factor)) };
        if (!Array.TrueForAll(stage.Stores, port => port.IsNothing || port.Factors.Count(IsScaling) == 1))
            return stage;
        return stage with
        {
            Loads = Array.ConvertAll(stage.Loads, port => port.Times(scaling)),
            Stores = Array.ConvertAll(stage.Stores, Unscaled),
        };
    }

    private Block BlockOf(int iterations)
    {
        var graph = BlockBuilder.Build(stage, vectorization, memory, tables.Target, iterations);
        return BlockCompiler.Compile(graph, streams, spills, tables.Target);
    }

    /// <summary>
    /// The loops from some depth inwards. It adds to <paramref name="moved"/> how far they move each stream.
    /// </summary>
    private List<Statement> Nest(int depth, Block block, long[] moved)
    {
        if (depth == stage.Loops.Length)
            return [block];
        var loop = stage.Loops[depth];
        bool isVector = loop == vectorization.Loop;
        long count = isVector ? loop.Count / vectorization.Iterations : loop.Count;
        var statements = new List<Statement>();
        if (count > 0)
        {
            long[] inside = new long[moved.Length], steps = new long[moved.Length];
            var body = Nest(depth + 1, block, inside);
            for (int i = 0; i < moved.Length; i++)
            {
                long step = streams.Paths[i].Travel.StrideOf(loop);
                steps[i] = step - inside[i];
                moved[i] += step * count;
            }
            body.Add(new Advance(steps));
            statements.AddRange(count == 1 ? body : [new Loop(count, [.. body])]);
        }
        if (isVector && rest is not null)
            statements.AddRange(Nest(depth + 1, rest, moved));
        return statements;
    }
}
