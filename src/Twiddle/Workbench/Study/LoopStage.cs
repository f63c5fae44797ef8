using Twiddle.Code;
using Twiddle.Lowering;
using Twiddle.Planning;

namespace Twiddle;

/// <summary>
/// One pass of compiled code over the data:
/// loops round a kernel, with permutations and diagonals folded into its loads and stores.
/// </summary>
public sealed class LoopStage
{
    private const int LongestName = 40;

    private LoopStage(Stage stage, LoopVariable[] enclosing)
    {
        Kernel = NameOfKernel(stage);
        Iterations = enclosing.Aggregate(stage.Iterations, (product, loop) => product * loop.Count);
        Factors = stage.Inner.Length + stage.Loads.Concat(stage.Stores).Sum(port => port.Factors.Length);
        var read = Stage.SlotsOf(stage.Loads);
        IsInPlace = Stage.SlotsOf(stage.Stores).TrueForAll(written => read.Exists(slot => Coincide(slot, written)));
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
    public override string ToString()
    {
        string factors = Factors switch
        {
            0 => "",
            1 => ", each with 1 diagonal factor",
            _ => $", each with {Factors} diagonal factors",
        };
        string inPlace = IsInPlace ? ", in place" : "";
        string inverted = IsInverted ? ", loops inverted" : "";
        return FormattableString.Invariant($"{Iterations} × {Kernel}{factors}{inPlace}{inverted}");
    }

    internal static List<LoopStage> Of(Formula formula)
    {
        var target = Target.Of<double>();
        var stages = new List<LoopStage>();
        Lowerer.Lower(new Planner(target).Complete(formula), target, DataLayout.Complex, DataLayout.Complex)
            .ForEachStage((stage, enclosing) => stages.Add(new(stage, enclosing)));
        return stages;
    }

    private static string NameOfKernel(Stage stage)
    {
        var kernel = stage.Kernel;
        if (kernel is Identity)
            return "copy";
        if (stage.Inner.Length == 0 && kernel.ToString() is { Length: <= LongestName } text)
            return text;
        return FormattableString.Invariant($"{kernel.Rows} by {kernel.Columns} kernel");
    }

    private static bool Coincide(Slot a, Slot b) =>
        RegionOf(a) == RegionOf(b) && a.Storage.Start == b.Storage.Start && a.Offset.IsSameAs(b.Offset);

    /// <summary>The input, the output and the work area count as one.</summary>
    private static Region RegionOf(Slot slot) =>
        slot.Storage.Region is Region.Input or Region.Output ? Region.Work : slot.Storage.Region;
}
