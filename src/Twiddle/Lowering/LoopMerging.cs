namespace Twiddle.Lowering;

/// <summary>Settles the loops once no more will be split: joins those that run on from one another, and orders them.</summary>
internal static class LoopMerging
{
    public static List<Step> Settle(List<Step> steps) => steps.ConvertAll(step => step switch
    {
        Repeat repeat => repeat with { Loops = [.. Leaves(repeat.Loops)], Body = Settle(repeat.Body) },
        _ => (Step)Settle((Stage)step),
    });

    private static Stage Settle(Stage stage)
    {
        var loops = Leaves(stage.Loops);
        while (FindPair(stage, loops) is [var outer, var inner])
        {
            var merged = new LoopVariable(outer.Count * inner.Count);
            stage = stage.Map(index => index.Merge(outer, inner, merged));
            loops[loops.IndexOf(inner)] = merged;
            loops.Remove(outer);
        }

        // A loop that only an index table sees counts as having a long stride.
        var slots = Stage.SlotsOf([.. stage.Loads, .. stage.Stores]);
        long Reach(LoopVariable loop) => Math.Abs(slots.Find(slot => slot.Offset.StrideOf(loop) != 0)?.Offset.StrideOf(loop) ?? long.MaxValue);
        loops.Sort((a, b) => Reach(b).CompareTo(Reach(a)));
        if (stage.Order == LoopOrder.Inverted)
            loops.Reverse();
        return stage with { Loops = [.. loops] };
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
                if (outer != inner && indices.TrueForAll(index => index.StrideOf(outer) == index.StrideOf(inner) * inner.Count))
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
