using Twiddle.Kernels;
using Twiddle.Lowering;
using Index = Twiddle.Lowering.Index;

namespace Twiddle.Prebuilt;

/// <summary>A stage's loops as the shipped kernels see them: one that a kernel runs, and the rest as counters of rounds.</summary>
internal sealed class LoopNest
{
    /// <summary>About the cycles that it takes to call a kernel.</summary>
    private const double CallCycles = 30;

    public LoopNest(Stage stage, LoopVariable[] enclosing, Target target, KernelWidth[] widths)
    {
        (Target, Widths, Inner) = (target, widths, new(1));
        double lowest = double.MaxValue;
        foreach (var loop in stage.Loops)
        {
            double vectors = loop.Count / widths[0].Lanes + long.PopCount(loop.Count % widths[0].Lanes);
            double cycles = (2 * vectors + CallCycles / stage.Loads.Length) / loop.Count + AccessCycles(stage.Loads, loop) + AccessCycles(stage.Stores, loop);
            if (cycles <= lowest)
                (Inner, lowest) = (loop, cycles);
        }
        var counters = new List<LoopVariable>(enclosing);
        counters.AddRange(stage.Loops);
        counters.Remove(Inner);
        Counters = counters.ToArray();
    }

    public Target Target { get; }

    /// <summary>From the widest down to one iteration, each half the one before.</summary>
    public KernelWidth[] Widths { get; }

    public LoopVariable Inner { get; }

    /// <summary>The other loops, those outside the stage first.</summary>
    public LoopVariable[] Counters { get; }

    /// <summary>What the tables that were made for this stage take.</summary>
    public long TableBytes { get; set; }

    /// <summary>Whether a slot moves along the inner loop by a stride alone.</summary>
    public bool IsStrided(Slot slot) => !IsLookedUp(slot.Offset, Inner);

    public static bool IsLookedUp(Index index, LoopVariable loop)
    {
        foreach (var term in index.Terms)
        {
            if (term.Atom is Lookup && Streams.VariablesOf(term.Atom).Contains(loop))
                return true;
        }
        return false;
    }

    /// <summary>Lays out a table with a row for each value of those counters that are among some variables. Returns its length.</summary>
    public long LayOut(List<LoopVariable> variables, long rowLength, out long[] strides)
    {
        strides = new long[Counters.Length];
        for (int i = Counters.Length - 1; i >= 0; i--)
        {
            if (!variables.Contains(Counters[i]))
                continue;
            strides[i] = rowLength;
            rowLength *= Counters[i].Count;
        }
        return rowLength;
    }

    /// <summary>Sets the loops to the start of the row at some place in such a table.</summary>
    public void Seek(long place, long[] strides)
    {
        Inner.Value = 0;
        for (int i = 0; i < Counters.Length; i++)
            Counters[i].Value = strides[i] == 0 ? 0 : place / strides[i] % Counters[i].Count;
    }

    private static double AccessCycles(Port[] ports, LoopVariable loop) =>
        (ports[0].Real ?? ports[0].Imaginary) is not { } slot ? 0
        : IsLookedUp(slot.Offset, loop) ? 2
        : Math.Abs(slot.Offset.StrideOf(loop)) <= 2 ? 0 : 0.5;
}
