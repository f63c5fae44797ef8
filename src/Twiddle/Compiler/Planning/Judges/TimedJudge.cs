using System.Diagnostics;
using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>
/// Times the candidates that the cost model likes best. Once the time limit has passed, the model decides alone.
/// </summary>
/// <param name="target">What they run on.</param>
/// <param name="options">The effort, the time limit, and whom to tell.</param>
/// <param name="estimates">Fills in the parts of a candidate until it has earned a search of its own.</param>
internal sealed class TimedJudge(Target target, PlanOptions options, Planner estimates) : Judge
{
    /// <summary>The model is surer of transforms that take less, in nanoseconds, as they stay in the cache.</summary>
    private const double ShortTransform = 5_000;

    private const int MeasuredBreadth = 5, ExhaustiveBreadth = 12;

    private static readonly Shortlist ForShort = new(Most: 7, Slack: 1.25, Finalists: 1);
    private static readonly Shortlist ForLong = new(Most: 12, Slack: 1.6, Finalists: 1);
    private static readonly Shortlist ForExhaustive = new(Most: 48, Slack: 2.5, Finalists: 3);

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly CostModel model = new(target);
    private int timed;

    public override int Breadth => IsExhaustive ? ExhaustiveBreadth : MeasuredBreadth;

    private bool IsExhaustive => options.Effort == Effort.Exhaustive;

    public override Choice Best(Transform transform, Site site, List<Rewriting> proposals, Planner planner)
    {
        // Lowering a long transform takes a while, so the time limit ends that too.
        var likeliest = proposals.OrderBy(proposal => planner.Context.Cost.Of(proposal.Formula, site));
        if (IsOutOfTime())
            return estimates.Finish(new(transform), site);
        var ranked = (
            from proposal in likeliest.TakeWhile((_, place) => place == 0 || !IsOutOfTime())
            let choice = estimates.Finish(proposal, site)
            let candidate = new Candidate(proposal, choice, model.Cost(transform, site, choice.Formula))
            orderby candidate.Cost
            select candidate).DistinctBy(candidate => candidate.Choice.Formula).ToList();
        if (IsOutOfTime())
            return ranked[0].Choice;

        double lowest = ranked[0].Cost;
        var shortlist = ShortlistFor(lowest);
        var promising = ranked.Take(shortlist.Most)
            .Where(candidate => candidate.Cost <= shortlist.Slack * lowest)
            .ToList();
        var order = Rank(transform, site, promising.ConvertAll(candidate => candidate.Choice));

        // The parts of a candidate are worth a search of their own only if it does well with estimated parts.
        var searched = order.Take(shortlist.Finalists).Select(place => planner.Finish(promising[place].Proposal, site));
        var finalists = searched.Prepend(promising[order[0]].Choice).DistinctBy(choice => choice.Formula).ToList();
        return finalists[Rank(transform, site, finalists)[0]];
    }

    private Shortlist ShortlistFor(double lowestCost)
    {
        if (IsExhaustive)
            return ForExhaustive;
        return lowestCost < ShortTransform ? ForShort : ForLong;
    }

    private bool IsOutOfTime()
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        return Stopwatch.GetElapsedTime(start) >= options.TimeLimit;
    }

    /// <summary>The places in the list of the choices that were timed, the fastest first.</summary>
    private List<int> Rank(Transform transform, Site site, List<Choice> choices)
    {
        if (choices.Count == 1 || IsOutOfTime())
            return [0];
        var (input, output) = site.LayoutsOf(transform);
        var race = new Race(new TrialArrays(site.Surround(transform), input, output, target), IsExhaustive);
        foreach (var choice in choices.TakeWhile(_ => !IsOutOfTime()))
        {
            var whole = Shared(site.Surround(TrialArrays.WithOperands(choice.Formula)), site.Threads);
            race.Enter(Compiler.Compile(whole, target, input, output));
            if (options.Progress is not { } progress)
                continue;
            string subject = site.Surround(transform).ToString();
            timed++;
            progress.Report(new(subject, race.Entries, choices.Count, timed, Stopwatch.GetElapsedTime(start)));
        }
        return race.Entries == 0 ? [0] : race.Run(IsOutOfTime);
    }

    private sealed record Candidate(Rewriting Proposal, Choice Choice, double Cost);

    /// <param name="Most">How many candidates are timed at most.</param>
    /// <param name="Slack">How many times the lowest cost they may have.</param>
    /// <param name="Finalists">How many of the fastest then have their parts searched.</param>
    private sealed record Shortlist(int Most, double Slack, int Finalists);
}
