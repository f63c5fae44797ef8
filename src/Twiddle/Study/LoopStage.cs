using Twiddle.Code;
using Twiddle.Lowering;
using Twiddle.Planning;

namespace Twiddle;

/// <summary>One pass of compiled code over the data: loops round a kernel, with permutations and diagonals folded into its loads and stores.</summary>
public sealed class LoopStage
{
    private const int LongestName = 40;

    private LoopStage(Stage stage, LoopVariable[] enclosing)
    {
        var kernel = stage.Kernel;
        Kernel = kernel is Identity ? "copy"
            : stage.Inner.Length == 0 && kernel.ToString() is { Length: <= LongestName } text ? text
            : FormattableString.Invariant($"{kernel.Rows} by {kernel.Columns} kernel");
        Iterations = enclosing.Aggregate(stage.Iterations, (product, loop) => product * loop.Count);
        Factors = stage.Inner.Length + stage.Loads.Concat(stage.Stores).Sum(port => port.Factors.Length);
        var read = Stage.SlotsOf(stage.Loads);
        IsInPlace = Stage.SlotsOf(stage.Stores).TrueForAll(written => read.Exists(slot => Place(slot) == Place(written) && slot.Offset.IsSameAs(written.Offset)));
        IsInverted = stage.Order == LoopOrder.Inverted;
    }

    /// <summary>The kernel in a few words: its formula where that is short, or else its size.</summary>
    public string Kernel { get; }

    /// <summary>How many times the kernel runs, counting each lane of a vector.</summary>
    public long Iterations { get; }

    /// <summary>The entries of diagonals that each run multiplies by.</summary>
    public int Factors { get; }

    /// <summary>Whether each run writes only where it read, the caller's input and output being taken as one.</summary>
    public bool IsInPlace { get; }

    /// <summary>Whether its loops are nested against the order of their strides.</summary>
    public bool IsInverted { get; }

    /// <summary>The stage on one line.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Iterations} × {Kernel}{(Factors > 0 ? $", each with {Factors} diagonal factor{(Factors == 1 ? "" : "s")}" : "")}")
        + (IsInPlace ? ", in place" : "") + (IsInverted ? ", loops inverted" : "");

    internal static List<LoopStage> Of(Formula formula)
    {
        var (target, stages) = (Target.Of<double>(), new List<LoopStage>());
        Lowerer.Lower(new Planner(target).Complete(formula), target, DataLayout.Complex, DataLayout.Complex)
            .ForEachStage((stage, enclosing) => stages.Add(new(stage, enclosing)));
        return stages;
    }

    private static (Region, long) Place(Slot slot) => (slot.Storage.Region is Region.Input or Region.Output ? Region.Work : slot.Storage.Region, slot.Storage.Start);
}
