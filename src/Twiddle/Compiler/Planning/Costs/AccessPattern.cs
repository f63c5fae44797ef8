using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>How the loads of a stage, or its stores, walk through memory. Distances are in scalars.</summary>
internal sealed class AccessPattern
{
    public AccessPattern(StageShape shape, List<Slot> slots)
    {
        int unit = shape.Vectorization.Unit;
        Gap = GapBetween(slots);
        Run = RunOfLoops(shape.Stage.Loops, slots[0], RunOfSlots(slots, Gap, unit));
        Streams = Gap > unit && !IsUnbroken ? slots.Count : 1;
        Places = Gap == 0 ? 1 : Math.Max(1, slots.Count * unit / 2);
    }

    /// <summary>The distance from one of the kernel's numbers to the next; 0 if it has only one.</summary>
    public long Gap { get; }

    /// <summary>How far neighbouring slots, and then the innermost loops, go without a break.</summary>
    public long Run { get; }

    /// <summary>Whether each slot's run ends where that of the next slot starts.</summary>
    public bool IsUnbroken => Run == Gap;

    /// <summary>How many runs are under way at once.</summary>
    public int Streams { get; }

    /// <summary>How many evenly spaced places the kernel touches in one step.</summary>
    public int Places { get; }

    /// <summary>Whether the first two slots are the two parts of one number, side by side.</summary>
    public static bool StartsWithNeighbours(List<Slot> slots) =>
        slots.Count > 1 && slots[1].Offset.Constant == slots[0].Offset.Constant + 1;

    private static long GapBetween(List<Slot> slots)
    {
        long gap = 0;
        foreach (var slot in slots)
        {
            // At a distance of one lies the imaginary part of the same number.
            long distance = Math.Abs(slot.Offset.Constant - slots[0].Offset.Constant);
            if (distance > 1 && (gap == 0 || distance < gap))
                gap = distance;
        }
        return gap;
    }

    /// <summary>How many scalars a kernel's own slots cover without a break.</summary>
    private static long RunOfSlots(List<Slot> slots, long gap, int unit)
    {
        if (gap == unit)
            return slots.Count * gap;
        return StartsWithNeighbours(slots) ? 2 : unit;
    }

    /// <summary>
    /// Lengthens a run by each loop, from the innermost outwards, that steps no further than its end.
    /// </summary>
    private static long RunOfLoops(LoopVariable[] loops, Slot slot, long run)
    {
        for (int i = loops.Length - 1; i >= 0; i--)
        {
            long stride = Math.Abs(slot.Offset.StrideOf(loops[i]));
            if (stride == 0 || stride > run)
                break;
            run = stride * loops[i].Count;
        }
        return run;
    }
}
