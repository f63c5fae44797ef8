namespace Twiddle.Lowering;

/// <summary>
/// Settles the loops once no more will be split: joins those that run on from one another, and orders them.
/// </summary>
internal static class LoopMerging
{
    /// <summary>Over a longer loop, the half-read lines of the loop outside it would leave the first cache.</summary>
    private const int LongestSpreadingLoop = 8;

    public static List<Step> Settle(List<Step> steps, Target target) => steps.ConvertAll(step => step switch
    {
        Repeat repeat => repeat with { Loops = [.. Leaves(repeat.Loops)], Body = Settle(repeat.Body, target) },
        Stage stage => Settle(stage, target),
        _ => step,
    });

    private static Stage Settle(Stage stage, Target target)
    {
        var loops = Leaves(stage.Loops);
        while (FindPair(stage, loops) is [var outer, var inner])
        {
            var merged = new LoopVariable(outer.Count * inner.Count);
            stage = stage.Map(index => index.Merge(outer, inner, merged));
            loops[loops.IndexOf(inner)] = merged;
            loops.Remove(outer);
        }

        bool followsStores = target.Machine.IsX86OrArm && HasCloserStores(stage, loops);
        Port[] ports = followsStores ? [.. stage.Stores, .. stage.Loads] : [.. stage.Loads, .. stage.Stores];
        var slots = Stage.SlotsOf(ports);
        loops.Sort((a, b) => Reach(b, slots).CompareTo(Reach(a, slots)));
        if (stage.Order == LoopOrder.Inverted)
            loops.Reverse();
        else if (loops.Count > 1 && target.Machine.IsX86OrArm && !followsStores)
            SpreadStores(loops, stage, target);
        return stage with { Loops = [.. loops] };
    }

    /// <summary>
    /// Whether the shortest stride is on the side of the stores. The kernel's outputs then lie far apart, and only that
    /// loop completes their cache lines, so it must be innermost.
    /// </summary>
    private static bool HasCloserStores(Stage stage, List<LoopVariable> loops)
    {
        if (loops.Count < 2)
            return false;
        var (loads, stores) = (Stage.SlotsOf(stage.Loads), Stage.SlotsOf(stage.Stores));
        long ofLoads = long.MaxValue, ofStores = long.MaxValue;
        foreach (var loop in loops)
        {
            ofLoads = Math.Min(ofLoads, Reach(loop, loads));
            ofStores = Math.Min(ofStores, Reach(loop, stores));
        }
        return ofStores < ofLoads;
    }

    /// <summary>
    /// A loop's stride in the first slot that it moves. One that only an index table sees counts as having a long
    /// stride.
    /// </summary>
    private static long Reach(LoopVariable loop, List<Slot> slots) =>
        Math.Abs(slots.Find(slot => slot.Offset.StrideOf(loop) != 0)?.Offset.StrideOf(loop) ?? long.MaxValue);

    /// <summary>
    /// A digit reversal that reads in order writes at long strides. Where the innermost loop then stores to the same
    /// few sets of the first cache, lines are pushed out before they are written. So a short loop that spreads the
    /// stores goes inside it, or else the loop that stores in order goes next to it.
    /// </summary>
    private static void SpreadStores(List<LoopVariable> loops, Stage stage, Target target)
    {
        var (loads, stores) = (Stage.SlotsOf(stage.Loads), Stage.SlotsOf(stage.Stores));
        long halfPage = Target.PageBytes / 2 / target.ScalarBytes;
        bool KeepsToFewSets(LoopVariable loop, List<Slot> slots) => Reach(loop, slots) % halfPage == 0;
        if (!KeepsToFewSets(loops[^1], stores))
            return;
        if (!KeepsToFewSets(loops[^2], stores))
        {
            if (loops[^2].Count <= LongestSpreadingLoop && !KeepsToFewSets(loops[^2], loads))
                loops.Reverse(loops.Count - 2, 2);
            return;
        }
        var inOrder = loops[..^1].MinBy(loop => Reach(loop, stores))!;
        loops.Remove(inOrder);
        loops.Insert(loops.Count - 1, inOrder);
    }

    private static LoopVariable[]? FindPair(Stage stage, List<LoopVariable> loops)
    {
        if (loops.Count < 2)
            return null;
        var indices = stage.Indices();
        var lookedUp = new List<LoopVariable>();
        indices.ForEach(index => index.LookedUp.CollectVariables(lookedUp));
        var strided = loops.FindAll(loop => !lookedUp.Contains(loop));
        foreach (var outer in strided)
        {
            foreach (var inner in strided)
            {
                if (outer != inner && indices.TrueForAll(index => index.RunsOn(inner, outer)))
                    return [outer, inner];
            }
        }
        return null;
    }

    private static List<LoopVariable> Leaves(LoopVariable[] loops)
    {
        var leaves = new List<LoopVariable>();
        foreach (var loop in loops)
            loop.CollectVariables(leaves);
        return leaves;
    }
}
