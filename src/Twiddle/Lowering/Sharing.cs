namespace Twiddle.Lowering;

/// <summary>Shares a lone stage among processors by cutting its longest loop into runs.</summary>
internal static class Sharing
{
    /// <summary>A run of this many iterations fills vectors and cache lines, so that two threads do not write to one line.</summary>
    private const int Run = 16;

    private const int SmallestShared = 4096;

    public static Step Share(Stage stage, int processors)
    {
        if (processors == 1 || stage.Iterations * stage.Loads.Length < SmallestShared)
            return stage;
        var loops = new List<LoopVariable>();
        Array.ForEach(stage.Loops, loop => loop.CollectVariables(loops));
        var longest = loops.MaxBy(loop => loop.Count)!;
        var runs = Integers.ProperDivisors((int)longest.Count).FindAll(run => run >= Run);
        if (runs.Count == 0)
            return ShareWholeLoops(stage, loops, processors);
        longest.Split(runs.MaxBy(run => (Math.Min(longest.Count / run, 8L * processors), run % Run == 0, run)));
        loops[loops.IndexOf(longest)] = longest.Low!;
        return new Repeat([longest.High!], [stage with { Loops = [.. loops] }], processors);
    }

    /// <summary>Where every loop is short, as in a digit reversal, those that take long strides on both sides go to the processors.</summary>
    private static Step ShareWholeLoops(Stage stage, List<LoopVariable> loops, int processors)
    {
        var slots = Stage.SlotsOf([.. stage.Loads, .. stage.Stores]);
        long Shortest(LoopVariable loop) => slots.Min(slot => Math.Abs(slot.Offset.StrideOf(loop)));
        var (shared, iterations) = (new List<LoopVariable>(), 1L);
        foreach (var loop in loops.OrderByDescending(Shortest).Take(loops.Count - 1).TakeWhile(loop => iterations < 4 * processors && Shortest(loop) >= Run))
        {
            shared.Add(loop);
            iterations *= loop.Count;
        }
        return shared.Count == 0 ? stage : new Repeat([.. shared], [stage with { Loops = [.. loops.Except(shared)] }], processors);
    }
}
