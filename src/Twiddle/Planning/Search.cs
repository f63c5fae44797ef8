namespace Twiddle.Planning;

/// <summary>Finds the formula for a request, as the options say.</summary>
internal static class Search
{
    /// <summary>Below this many bytes, waking another thread takes longer than it saves.</summary>
    private const int SmallestShared = 256 << 10;

    public static Formula Find(Formula request, Problem problem) => Shared(new Planner(problem.Target).Fit(request, Site.Alone), problem);

    public static Formula Shared(Formula formula, Problem problem) => ThreadsFor(formula, problem) is var threads and > 1 ? new ParallelTag(formula, threads) : formula;

    private static int ThreadsFor(Formula formula, Problem problem) =>
        2L * problem.Target.ScalarBytes * Math.Max(formula.Rows, formula.Columns) < SmallestShared ? 1 : problem.Options.Threads;
}
