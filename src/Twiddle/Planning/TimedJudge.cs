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
        for (int round = 0, rounds = IsExhaustive ? 24 : 10; round < rounds && runners.Count > 1 && !IsOutOfTime; round++)
        {
            // A long call averages over the noise by itself.
            double best = runners.Min(runner => runner.Seconds), margin = best > 0.02 ? 0.15 : 0.6;
            var close = runners.FindAll(runner => runner.Seconds <= best * (1 + margin / (1 + round)));
            if (close.Count == 1 && round > 1)
                break;
            close.ForEach(runner => runner.Run());
        }
        return runners.Count == 0 ? [0] : [.. runners.OrderBy(runner => runner.Seconds).Select(runner => runner.Number)];
    }

    private sealed class Runner
    {
        private readonly Executable executable;
        private readonly TrialArrays arrays;
        private int calls = 1;

        public Runner(int number, Executable executable, TrialArrays arrays)
        {
            (Number, this.executable, this.arrays) = (number, executable, arrays);
            arrays.Run(executable, 1);
            Run();
            if (calls > 1)
                Run();
        }

        public int Number { get; }

        /// <summary>The best time for one call so far.</summary>
        public double Seconds { get; private set; } = double.MaxValue;

        public void Run()
        {
            // A short call must find its own tables in the cache, and not those of the runner before.
            if (Seconds < 1e-3)
                arrays.Run(executable, 1);
            long before = Stopwatch.GetTimestamp();
            arrays.Run(executable, calls);
            Seconds = Math.Min(Seconds, (Stopwatch.GetTimestamp() - before + 1.0) / Stopwatch.Frequency / calls);
            calls = (int)Math.Ceiling(RoundSeconds / Seconds);
        }
    }
}
