using System.Diagnostics;
using Twiddle.Runtime;

namespace Twiddle.Planning;

/// <summary>
/// Times the candidates that the cost model likes best, on arrays of its own. They run in alternating rounds, so that noise treats
/// them alike, and the slower ones drop out as the rounds go on. Once the time limit has passed, the cost model decides alone.
/// </summary>
internal sealed class TimedJudge(Target target, PlanOptions options, CostModel model) : Judge
{
    private const double RoundSeconds = 40e-6;

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Planner estimates = new(target, model);
    private int timed;

    public override int Breadth => IsExhaustive ? Candidates.EveryRule : 5;

    private bool IsExhaustive => options.Effort == Effort.Exhaustive;

    private bool IsOutOfTime
    {
        get
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            return Stopwatch.GetElapsedTime(start) >= options.TimeLimit;
        }
    }

    public override Formula Best(Transform transform, Site site, List<Candidate> candidates, Planner planner)
    {
        var ranked = candidates.Select(candidate => (Make: candidate, Formula: candidate(estimates))).DistinctBy(candidate => candidate.Formula)
            .Select(candidate => (candidate.Make, candidate.Formula, Cost: model.Cost(transform, site, candidate.Formula))).OrderBy(candidate => candidate.Cost).ToList();

        // The model is surer of short transforms, which stay in the cache.
        var (count, slack) = IsExhaustive ? (48, 2.5) : ranked[0].Cost < 5_000 ? (7, 1.25) : (12, 1.6);
        ranked = [.. ranked.Take(count).TakeWhile(candidate => candidate.Cost <= slack * ranked[0].Cost)];
        if (IsOutOfTime)
            return ranked[0].Formula;

        // The parts of a candidate are worth a search of their own only if it does well with estimated parts.
        var order = Rank(transform, site, ranked.ConvertAll(candidate => candidate.Formula));
        List<Formula> finalists = [ranked[order[0]].Formula, .. order.Take(IsExhaustive ? 3 : 1).Select(index => ranked[index].Make(planner))];
        finalists = [.. finalists.Distinct()];
        return finalists[Rank(transform, site, finalists)[0]];
    }

    /// <summary>The numbers of the formulas that were timed, the fastest first.</summary>
    private List<int> Rank(Transform transform, Site site, List<Formula> formulas)
    {
        if (formulas.Count == 1)
            return [0];
        var (input, output) = Layouts.Of(transform);
        var arrays = new TrialArrays(site.Round(transform), input, output, target);
        var runners = new List<Runner>();
        foreach (var formula in formulas.TakeWhile(_ => !IsOutOfTime))
        {
            var whole = site.Round(formula);
            runners.Add(new(runners.Count, Compiler.Compile(Threads > 1 ? new ParallelTag(whole, Threads) : whole, target, input, output), arrays));
            options.Progress?.Report(new(site.Round(transform).ToString(), runners.Count, formulas.Count, ++timed, Stopwatch.GetElapsedTime(start)));
        }
        var dropped = new List<Runner>();
        for (int round = 1; runners.Count > 1 && !IsOutOfTime; round++)
        {
            runners.ForEach(runner => runner.Run());
            runners.Sort((a, b) => a.Seconds.CompareTo(b.Seconds));

            // A long call averages over the noise by itself, and so needs fewer rounds.
            int rounds = (runners[0].Seconds > 0.005 ? 4 : 16) * (IsExhaustive ? 3 : 1);
            int kept = round >= rounds ? 1 : 4 * round < rounds ? runners.Count : runners.Count(runner => runner.Seconds <= runners[0].Seconds * (1 + 0.06 * rounds / round));
            dropped.InsertRange(0, runners[kept..]);
            runners = runners[..kept];
        }
        return runners.Count == 0 ? [0] : [.. runners.Concat(dropped).Select(runner => runner.Number)];
    }

    private sealed class Runner(int number, Executable executable, TrialArrays arrays)
    {
        private readonly List<double> times = [];

        public int Number => number;

        /// <summary>The median time of a call so far. The best would go to whoever ran while the machine was quietest.</summary>
        public double Seconds => times[(times.Count - 1) / 2];

        public void Run()
        {
            // A short call must find its own tables in the cache, and not those of the runner before.
            if (times.Count == 0 || Seconds < 1e-3)
                arrays.Run(executable, 1);
            double guess = times.Count == 0 ? Time(1) : Seconds;
            times.Add(guess > RoundSeconds && times.Count == 0 ? guess : Time((int)Math.Ceiling(RoundSeconds / guess)));
            times.Sort();
        }

        private double Time(int count)
        {
            long before = Stopwatch.GetTimestamp();
            arrays.Run(executable, count);
            return (Stopwatch.GetTimestamp() - before + 1.0) / Stopwatch.Frequency / count;
        }
    }
}
