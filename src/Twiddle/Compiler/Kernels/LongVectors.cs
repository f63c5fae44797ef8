using Twiddle.Code;
using Twiddle.Lowering;
using Index = Twiddle.Lowering.Index;

namespace Twiddle.Kernels;

/// <summary>
/// What a machine with strided access does in place of shuffles: one load or store for any vector, and loops joined to
/// fill it.
/// </summary>
internal static class LongVectors
{
    /// <summary>
    /// A gather takes about two loads, so it pays only where strides would leave all but this part of a vector empty.
    /// </summary>
    private const int GatherBelow = 8;

    public static Expression Load(Graph graph, Address?[] lanes) =>
        graph.Load(Strided(lanes), Used(lanes), lanes.Length);

    public static Expression Store(Graph graph, Address?[] lanes, Expression value) =>
        graph.Store(Strided(lanes), Used(lanes), value);

    /// <summary>
    /// Makes one loop of several where none fills a vector. Loops that run on from one another in memory keep their
    /// strides, and only their twiddles need a longer table. Those of a digit reversal become a gather.
    /// </summary>
    public static Stage JoinLoops(Stage stage, Target target)
    {
        if (!target.Machine.HasStridedAccess || Array.Exists(stage.Loops, loop => loop.Count >= target.Lanes))
            return stage;
        var lookedUp = new List<LoopVariable>();
        stage.Indices().ForEach(index => index.LookedUp.CollectVariables(lookedUp));
        List<LoopVariable> free = [.. stage.Loops.Except(lookedUp)];
        var slots = Stage.SlotsOf([.. stage.Loads, .. stage.Stores]);
        List<LoopVariable> RunFrom(LoopVariable inner)
        {
            var next = free.Find(outer => outer != inner && slots.TrueForAll(slot => slot.Offset.RunsOn(inner, outer)));
            return next is null ? [inner] : [inner, .. RunFrom(next)];
        }

        var joined = free.Select(RunFrom).MaxBy(LoopVariable.IterationsOf) ?? [];
        if (LoopVariable.IterationsOf(joined) * GatherBelow <= target.Lanes
            && !IsStridePermutation(free, slots[0], slots[^1]))
            joined = [.. free.OrderBy(loop => Math.Abs(slots[^1].Offset.StrideOf(loop)))];
        return joined.Count < 2 ? stage : Join(stage, joined);
    }

    /// <summary>
    /// Whether the order of the loops by their strides changes, from load to store, only by rotating one run of them.
    /// </summary>
    private static bool IsStridePermutation(List<LoopVariable> loops, Slot load, Slot store)
    {
        List<LoopVariable> OrderIn(Slot slot) => [.. loops.OrderBy(loop => Math.Abs(slot.Offset.StrideOf(loop)))];
        var (before, after) = (OrderIn(load), OrderIn(store));
        int[] shifts = [.. before.Select((loop, place) => after.IndexOf(loop) - place)];
        int[] moved = [.. shifts.SkipWhile(shift => shift == 0).Reverse().SkipWhile(shift => shift == 0)];
        return moved.DistinctBy(shift => Integers.Mod(shift, moved.Length)).Count() <= 1;
    }

    private static int Used(Address?[] lanes) => Array.FindLastIndex(lanes, lane => lane is not null) + 1;

    private static Address Strided(Address?[] lanes)
    {
        if (lanes is not [{ } first, { } second, ..])
            return lanes[0]!;
        return first with { Stride = second.Offset - first.Offset, IsGathered = second.Index != first.Index };
    }

    /// <summary>Replaces some loops, listed from the fastest, by the digits of a new one.</summary>
    private static Stage Join(Stage stage, List<LoopVariable> loops)
    {
        var whole = new LoopVariable(LoopVariable.IterationsOf(loops));
        Index[] digits =
        [
            .. from i in Enumerable.Range(0, loops.Count)
               let period = LoopVariable.IterationsOf(loops[..i])
               select ((Index)whole).Through(value => value / period % loops[i].Count, loops[i].Count),
        ];
        Index Rewritten(Index index)
        {
            bool isStrided = loops.Zip(loops.Skip(1)).All(pair => index.RunsOn(pair.First, pair.Second));
            var result = isStrided ? index + (Index)whole * index.StrideOf(loops[0]) : index;
            for (int i = 0; i < loops.Count; i++)
            {
                long stride = index.StrideOf(loops[i]);
                result += (Index)loops[i] * -stride + digits[i] * (isStrided ? 0 : stride);
            }
            return result;
        }

        return stage.Map(Rewritten) with { Loops = [.. stage.Loops.Except(loops), whole] };
    }
}
