using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Study;

/// <summary>What became of a user's rule in the planner.</summary>
internal enum RuleOutcome
{
    /// <summary>It proposed nothing for any transform that the planner met.</summary>
    NotWeighed,

    /// <summary>It has a formula, but another rule gives the same, or the site asks for something else.</summary>
    SetAside,

    Beaten,

    /// <summary>It won for a part of a proposal that lost.</summary>
    WonInVain,

    Used,
}

/// <summary>How one rule fared.</summary>
/// <param name="Rule">Its name.</param>
/// <param name="Outcome">What became of it.</param>
/// <param name="Subject">The outermost transform that this holds for.</param>
internal sealed record RuleReport(string Rule, RuleOutcome Outcome, Formula? Subject = null)
{
    /// <summary>The rule that won in its place; null for a kernel.</summary>
    public string? Winner { get; init; }

    /// <summary>The estimated cost of its best proposal, over the winner's.</summary>
    public double? CostRatio { get; init; }
}

/// <summary>Watches a planner at work, to tell a user whether their rules were weighed, and what beat them.</summary>
internal sealed class RuleWeighing
{
    private readonly Planner planner;
    private readonly List<Decision> decisions = [];
    private readonly List<DerivationStep> steps;

    /// <summary>Finishes an outline at a site.</summary>
    public RuleWeighing(Planner planner, Rewriting outline, Site site)
    {
        void Note(Formula subject, Site place, List<Rewriting> proposals, Choice winner) =>
            decisions.Add(new(subject, place, proposals, winner));

        this.planner = planner;
        planner.Decided += Note;
        steps = planner.Finish(outline, site).ListSteps();
        planner.Decided -= Note;

        // A whole is decided after its parts.
        decisions.Reverse();
    }

    /// <summary>As a formula is fitted to one processor of a described machine.</summary>
    public static RuleWeighing On(Target target, Formula formula, RuleSet own) =>
        new(Planners.ForMachine(target, own), new(formula) { KeepsKernels = formula is not Transform }, Site.Alone);

    public RuleReport Of(Rule rule)
    {
        bool IsOwn(Rewriting proposal) => proposal.Steps is [var first, ..] && first.Rule == rule;
        if (steps.Find(step => step.Rule == rule.Name) is { } use)
            return new(rule.Name, RuleOutcome.Used, use.From);
        if (decisions.Find(decision => decision.Proposals.Exists(IsOwn)) is { } contest)
        {
            return contest.WinningRule == rule.Name
                ? new(rule.Name, RuleOutcome.WonInVain, contest.Subject)
                : new(rule.Name, RuleOutcome.Beaten, contest.Subject)
                {
                    Winner = contest.WinningRule,
                    CostRatio = CostRatio(contest, contest.Proposals.FindAll(IsOwn)),
                };
        }
        bool WouldPropose(Decision decision) => rule.Propose(decision.Subject, decision.Site, planner.Context).Any();
        return decisions.Find(WouldPropose) is { } missed
            ? new(rule.Name, RuleOutcome.SetAside, missed.Subject) { Winner = missed.WinningRule }
            : new(rule.Name, RuleOutcome.NotWeighed);
    }

    private double? CostRatio(Decision contest, List<Rewriting> losers)
    {
        if (planner.Judge is not ThoroughJudge judge || contest.Subject is not Transform transform)
            return null;
        double CostOf(Choice choice) => judge.Cost(transform, contest.Site, choice.Formula);
        double ratio = losers.Min(loser => CostOf(planner.Finish(loser, contest.Site))) / CostOf(contest.Winner);
        return double.IsFinite(ratio) ? ratio : null;
    }

    private sealed record Decision(Formula Subject, Site Site, List<Rewriting> Proposals, Choice Winner)
    {
        /// <summary>A step that only adds a tag is no algorithm.</summary>
        public string? WinningRule => Winner.ListSteps().ConvertAll(step => step.Rule)
            .Find(name => !RuleBook.All.Any(rule => rule is TagRule && rule.Name == name));
    }
}
