using Twiddle.Kernels;
using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>A stage as the kernel generator would see it: its vector loop, the vectors that it moves, and its tables.</summary>
internal sealed class StageShape
{
    public StageShape(Stage stage, LoopVariable[] enclosing, Target target)
    {
        (Stage, Enclosing, Vectorization) = (stage, enclosing, Vectorization.Choose(stage, target));
        List<Slot> SlotsOf(Port[] ports) => Vectorization.IsInterleaved ? [.. ports.Where(port => !port.IsNothing).Select(port => port.Real!)] : Stage.SlotsOf(ports);
        (Loads, Stores, Calls) = (SlotsOf(stage.Loads), SlotsOf(stage.Stores), Iterations(enclosing));
        Steps = stage.Loops.Aggregate(Calls, (product, loop) => product * Vectorization.StepsOf(loop));
        Tables =
        [
            .. from factors in stage.Loads.Concat(stage.Stores).Select(port => port.Factors).Concat(stage.Inner.Select(factor => new[] { factor }))
               where factors.Length > 0
               from layer in FactorTables.Layers(factors)
               select Streams.VariablesOf(layer[0].Position),
        ];
        TableBytes = Tables.Sum(Iterations) * 2 * target.ScalarBytes;
    }

    public Stage Stage { get; }

    public LoopVariable[] Enclosing { get; }

    public Vectorization Vectorization { get; }

    /// <summary>A slot for each vector that is loaded.</summary>
    public List<Slot> Loads { get; }

    public List<Slot> Stores { get; }

    /// <summary>How often the stage runs.</summary>
    public double Calls { get; }

    /// <summary>How often its block runs, in all.</summary>
    public double Steps { get; }

    /// <summary>For each multiplication by a table, the loops that it depends on.</summary>
    public List<List<LoopVariable>> Tables { get; }

    public double TableBytes { get; }

    public static double Iterations(IEnumerable<LoopVariable> loops) => loops.Aggregate(1.0, (product, loop) => product * loop.Count);
}
