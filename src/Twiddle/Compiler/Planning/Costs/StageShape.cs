using Twiddle.Kernels;
using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>
/// A stage as the kernel generator would see it: its vector loop, the vectors that it moves, and its tables.
/// </summary>
internal sealed class StageShape
{
    public StageShape(Stage stage, LoopVariable[] enclosing, Target target)
    {
        Stage = stage;
        Enclosing = enclosing;
        Vectorization = Vectorization.Choose(stage, target);
        Loads = SlotsOf(stage.Loads);
        Stores = SlotsOf(stage.Stores);
        Calls = LoopVariable.IterationsOf(enclosing);
        Steps = Calls;
        foreach (var loop in stage.Loops)
            Steps *= Vectorization.StepsOf(loop);

        foreach (var port in stage.Loads)
            AddTables(port.Factors);
        TablesOnLoads = Tables.Count;
        foreach (var port in stage.Stores)
            AddTables(port.Factors);
        foreach (var factor in stage.Inner)
            AddTables([factor]);
        foreach (var loops in Tables)
            TableBytes += LoopVariable.IterationsOf(loops) * 2 * target.ScalarBytes;
    }

    public Stage Stage { get; }

    /// <summary>The loops over blocks that the stage lies in. One iteration of them is a round.</summary>
    public LoopVariable[] Enclosing { get; }

    public Vectorization Vectorization { get; }

    /// <summary>A slot for each vector that is loaded.</summary>
    public List<Slot> Loads { get; }

    /// <summary>A slot for each vector that is stored.</summary>
    public List<Slot> Stores { get; }

    /// <summary>How often the stage runs.</summary>
    public double Calls { get; }

    /// <summary>How often its block runs, in all.</summary>
    public double Steps { get; }

    /// <summary>For each multiplication by a table, the loops that it depends on.</summary>
    public List<List<LoopVariable>> Tables { get; } = [];

    /// <summary>How many of those multiplications come before the kernel.</summary>
    public int TablesOnLoads { get; }

    public double TableBytes { get; }

    private List<Slot> SlotsOf(Port[] ports)
    {
        if (!Vectorization.IsInterleaved)
            return Stage.SlotsOf(ports);
        var slots = new List<Slot>(ports.Length);
        foreach (var port in ports)
        {
            if (!port.IsNothing)
                slots.Add(port.Real!);
        }
        return slots;
    }

    private void AddTables(Factor[] factors)
    {
        if (factors.Length == 0)
            return;
        foreach (var layer in FactorTables.Layers(factors))
            Tables.Add(Streams.VariablesOf(layer[0].Position));
    }
}
