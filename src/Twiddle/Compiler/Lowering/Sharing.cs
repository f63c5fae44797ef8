namespace Twiddle.Lowering;

/// <summary>Shares a lone stage among processors by cutting its longest loop into runs.</summary>
internal static class Sharing
{
    /// <summary>
    /// A run of this many iterations fills vectors and cache lines, so that two threads do not write to one line.
    /// </summary>
    private const int Run = 16;

    /// <summary>A stage of fewer points stays on one thread.</summary>
    private const int SmallestShared = 4096;

    /// <summary>Each processor should have this many runs, so that a late start evens out.</summary>
    private const int RunsPerProcessor = 8;

    /// <summary>Where whole loops are shared, no more are taken once each processor has this many iterations.</summary>
    private const int IterationsPerProcessor = 4;

    public static List<Step> Share(Stage stage, int processors)
    {
        if (processors == 1 || stage.Iterations * stage.Loads.Length < SmallestShared)
            return [stage];
        var loops = new List<LoopVariable>();
        Array.ForEach(stage.Loops, loop => loop.CollectVariables(loops));
        stage = stage with { Loops = [.. loops] };
        var longest = loops.MaxBy(loop => loop.Count)!;
        long wantedRuns = (long)RunsPerProcessor * processors;

        var runs = Integers.ProperDivisors((int)longest.Count).FindAll(run => run >= Run);
        (long Runs, bool FillsLines, int Length) Merit(int run) =>
            (Math.Min(longest.Count / run, wantedRuns), run % Run == 0, run);
        int best = runs.Count == 0 ? 0 : runs.MaxBy(Merit);
        bool dividesWell = best > 0 && longest.Count / best >= wantedRuns && best % Run == 0;
        if (!dividesWell && longest.Count > wantedRuns * Run && longest.Count % (wantedRuns * Run) != 0)
            return ShareAllButRest(stage, longest, wantedRuns, processors);
        if (best == 0)
            return [ShareWholeLoops(stage, loops, processors)];
        longest.Split(best);
        loops[loops.IndexOf(longest)] = longest.Low!;
        return [new Repeat([longest.High!], [stage with { Loops = [.. loops] }], processors)];
    }

    /// <summary>
    /// A count with no good divisor, such as a prime, is cut into equal runs and a short rest, which the caller does
    /// alone.
    /// </summary>
    private static List<Step> ShareAllButRest(Stage stage, LoopVariable loop, long wantedRuns, int processors)
    {
        // Finer runs leave a shorter rest.
        var inRun = new LoopVariable(Math.Max(1, loop.Count / (RunsPerProcessor * wantedRuns * Run)) * Run);
        var run = new LoopVariable(loop.Count / inRun.Count);
        long shared = run.Count * inRun.Count;
        List<Step> steps = [new Repeat([run], [WithLoop(stage, loop, inRun, (Index)run * inRun.Count)], processors)];
        if (shared < loop.Count)
            steps.Add(WithLoop(stage, loop, new(loop.Count - shared), shared));
        return steps;
    }

    /// <summary>The stage on a part of one of its loops, which starts at some iteration.</summary>
    private static Stage WithLoop(Stage stage, LoopVariable whole, LoopVariable part, Index start)
    {
        // Indices that shared a table must go on sharing one.
        var changed = new Dictionary<Lookup, Lookup>();
        Index Rewritten(Index index)
        {
            Index sum = index.Constant;
            foreach (var (atom, stride) in index.Terms)
            {
                if (atom is Lookup lookup && !changed.ContainsKey(lookup))
                    changed[lookup] = lookup.Of(Rewritten);
                Index term = atom switch
                {
                    Lookup known => (Index)changed[known],
                    _ => atom == whole ? start + part : (Index)atom,
                };
                sum += term * stride;
            }
            return sum;
        }

        return stage.Map(Rewritten) with { Loops = Array.ConvertAll(stage.Loops, loop => loop == whole ? part : loop) };
    }

    /// <summary>
    /// Where every loop is short, as in a digit reversal, those that take long strides on both sides go to the
    /// processors.
    /// </summary>
    private static Step ShareWholeLoops(Stage stage, List<LoopVariable> loops, int processors)
    {
        var slots = Stage.SlotsOf([.. stage.Loads, .. stage.Stores]);
        long Shortest(LoopVariable loop) => slots.Min(slot => Math.Abs(slot.Offset.StrideOf(loop)));
        var shared = new List<LoopVariable>();
        long iterations = 1;
        foreach (var loop in loops.OrderByDescending(Shortest).Take(loops.Count - 1))
        {
            if (iterations >= IterationsPerProcessor * processors || Shortest(loop) < Run)
                break;
            shared.Add(loop);
            iterations *= loop.Count;
        }
        if (shared.Count == 0)
            return stage;
        return new Repeat([.. shared], [stage with { Loops = [.. loops.Except(shared)] }], processors);
    }
}
