using Twiddle.Lowering;
using Twiddle.Rules;
using Twiddle.Rules.Real;

namespace Twiddle.Planning;

/// <summary>Finds the formula for a request: the one that the options name, or one from wisdom, from timing or from the cost model.</summary>
internal static class Search
{
    /// <summary>Below this many bytes, waking another thread takes longer than it saves.</summary>
    private const int SmallestShared = 512 << 10;

    /// <summary>How far one output of two accurate algorithms can differ in double, with a margin of about five.</summary>
    private const double Rounding = 3e-14;

    public static Formula Find(Request request, Problem problem)
    {
        var options = problem.Options;
        options.CancellationToken.ThrowIfCancellationRequested();
        return Shared(options is { Algorithm: null or NamedAlgorithms.Automatic, Formula: null } ? Fastest(request, problem) : Prescribed(request, problem), problem);
    }

    public static Formula Shared(Formula formula, Problem problem) => ThreadsFor(formula, problem) is var threads and > 1 ? new ParallelTag(formula, threads) : formula;

    private static int ThreadsFor(Formula formula, Problem problem) =>
        2L * problem.Target.ScalarBytes * Math.Max(formula.Rows, formula.Columns) < SmallestShared ? 1 : problem.Options.Threads;

    private static Formula Fastest(Request request, Problem problem)
    {
        var (options, target, threads) = (problem.Options, problem.Target, ThreadsFor(request.Formula, problem));

        // Wisdom is checked in double whatever its precision, so that a small edit cannot hide in the rounding.
        if (options.Wisdom?.Find(request.Kind, problem, threads, formula => request.DistanceTo(formula, Target.Of<double>()) <= Rounding) is { } remembered)
            return remembered;
        if (problem.IsPrebuilt)
            return new PrebuiltPlanner(target).Fit(request.Formula, Site.Alone);
        var model = new CostModel(target) { Threads = threads };
        if (options.Effort == Effort.Estimate)
            return new Planner(target, model).Fit(request.Formula, Site.Alone);
        var winner = new Planner(target, new TimedJudge(target, options, model) { Threads = threads }).Fit(request.Formula, Site.Alone);
        if (!(request.DistanceTo(winner, target) <= Rounding * (target.IsSingle ? 1 << 29 : 1)))
            throw new InvalidOperationException($"The search found a formula that does not compute {request.Formula}: {winner}");
        options.Wisdom?.Add(request.Kind, problem, threads, winner);
        return winner;
    }

    /// <summary>Real transforms come down to DFTs of their full length, so that the user's choice is what runs.</summary>
    private static Formula Prescribed(Request request, Problem problem)
    {
        var (algorithm, own, isUsed) = (problem.Options.Algorithm ?? NamedAlgorithms.Automatic, problem.Options.Formula, false);
        if (algorithm != NamedAlgorithms.Automatic)
            _ = NamedAlgorithms.Find(algorithm);
        Formula Expand(Formula formula) => formula.Map(node =>
        {
            isUsed |= node is Dft && node.Rows == own?.Rows;
            return node switch
            {
                Dft when node.Rows == own?.Rows => own,
                Dft => NamedAlgorithms.Derive(algorithm, node.Rows),
                RealDft or InverseRealDft => Expand(RealByComplex.Of((Transform)node)),
                Transform transform => Expand(CosineRules.Of(transform).First()),
                _ => node,
            };
        });

        var expanded = Expand(request.Formula);
        if (own is not null && !isUsed && !(own.Rows == 1 && problem.Shape.Contains(1)))
            throw new ArgumentException($"The Formula option has {own.Rows} rows, but no DFT of that length is in this plan.");

        // The limit is loose, since some algorithms that are worth studying lose many digits.
        if (own is not null && !(new Request("", F(own.Rows), Arrangement.Interleaved, Arrangement.Interleaved).DistanceTo(own, Target.Of<double>()) <= 1e-7))
            throw new ArgumentException($"The Formula option is not the DFT of {own.Rows} points.");
        return new Planner(problem.Target).Complete(expanded);
    }
}
