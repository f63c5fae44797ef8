using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>Turns a stage into a sweep: a block for whole vectors, another for what is left of the vector loop, and the loops round them.</summary>
internal sealed class SweepBuilder
{
    private readonly Stage stage;
    private readonly LoopVariable[] enclosing;
    private readonly Target target;
    private readonly Vectorization vectorization;
    private readonly Streams streams;
    private readonly Tables<double> constants;
    private readonly Tables<long> indices;
    private readonly SpillArea spills;
    private readonly Block? whole;
    private readonly Block? rest;

    public SweepBuilder(Stage stage, LoopVariable[] enclosing, Target target, long spillStart, SpectrumSource spectra)
    {
        (this.stage, this.enclosing, this.target) = (stage = LongVectors.JoinLoops(WithScalingOnLoads(stage), target), enclosing, target);
        vectorization = Vectorization.Choose(stage, target);
        streams = new(vectorization);
        constants = new(Region.Constants, streams, [.. enclosing, .. stage.Loops], vectorization);
        indices = new(Region.Indices, streams, [.. enclosing, .. stage.Loops], vectorization);
        spills = new(streams, spillStart, vectorization.Width);
        var blocks = new BlockBuilder(stage, vectorization, streams, Factors = new(constants, vectorization, spectra), indices, target);
        var (vectors, left) = Math.DivRem(vectorization.Loop.Count, vectorization.Lanes);
        whole = vectors == 0 ? null : BlockCompiler.Compile(blocks.Build(vectorization.Lanes), streams, spills, target);
        rest = left == 0 ? null : BlockCompiler.Compile(blocks.Build((int)left), streams, spills, target);
    }

    public FactorTables Factors { get; }

    public long SpillEnd => spills.End;

    /// <summary>Appends the sweep's tables to those of the routine, unless only its code is wanted.</summary>
    public Sweep Finish(List<double> constantEntries, List<long> indexEntries, bool fillsTables)
    {
        constants.Place(constantEntries, target.ScalarsPerLine, fillsTables);
        indices.Place(indexEntries, 1, fillsTables);
        var body = Nest(0, (whole ?? rest!) with { Prefetches = Prefetching.For(stage, enclosing, vectorization, streams, target) }, new long[streams.Paths.Count]);
        var cursors = streams.Paths.ConvertAll(path => new Cursor(path.Region, path.Start, Array.ConvertAll(enclosing, path.Steps.GetValueOrDefault)));
        string kernel = stage.Kernel is Identity or Conjugated { Operand: Identity } ? "move"
            : stage.Kernel is Transform or Conjugated { Operand: Transform } ? stage.Kernel.ToString() : $"{stage.Kernel.Rows}×{stage.Kernel.Columns} kernel";
        return new($"{kernel}, {(stage.Iterations == 1 ? "once" : $"{stage.Iterations} times")}", [.. cursors], [.. body]);
    }

    /// <summary>A real scale on every output may as well be on every input, where it disappears into the twiddles.</summary>
    private static Stage WithScalingOnLoads(Stage stage)
    {
        var scaling = Array.Find(stage.Stores[0].Factors, factor => factor.IsRealScaling);
        bool IsScaling(Factor factor) => ReferenceEquals(factor.Diagonal, scaling.Diagonal);
        return scaling is null || !Array.TrueForAll(stage.Stores, port => port.IsNothing || port.Factors.Count(IsScaling) == 1) ? stage : stage with
        {
            Loads = Array.ConvertAll(stage.Loads, port => port.Times(scaling)),
            Stores = Array.ConvertAll(stage.Stores, port => port with { Factors = Array.FindAll(port.Factors, factor => !IsScaling(factor)) }),
        };
    }

    /// <summary>The loops from some depth inwards. It adds to <paramref name="moved"/> how far they move each stream.</summary>
    private List<Statement> Nest(int depth, Block block, long[] moved)
    {
        if (depth == stage.Loops.Length)
            return [block];
        var loop = stage.Loops[depth];
        bool isVector = loop == vectorization.Loop;
        long count = isVector ? loop.Count / vectorization.Lanes : loop.Count;
        var statements = new List<Statement>();
        if (count > 0)
        {
            long[] inside = new long[moved.Length], steps = new long[moved.Length];
            var body = Nest(depth + 1, block, inside);
            for (int i = 0; i < moved.Length; i++)
            {
                long step = streams.Paths[i].Steps.GetValueOrDefault(loop);
                (steps[i], moved[i]) = (step - inside[i], moved[i] + step * count);
            }
            body.Add(new Advance(steps));
            statements.AddRange(count == 1 ? body : [new Loop(count, [.. body])]);
        }
        if (isVector && rest is not null)
            statements.AddRange(Nest(depth + 1, rest, moved));
        return statements;
    }
}
