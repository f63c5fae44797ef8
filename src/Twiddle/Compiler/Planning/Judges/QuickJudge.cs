using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>
/// Judges by the <see cref="QuickCost"/> of the outlines, and finishes only the winner, for formulas that must be ready
/// in a moment.
/// </summary>
internal sealed class QuickJudge : Judge
{
    public override int Breadth => 1;

    /// <summary>
    /// The few proposals with the lowest quick cost, in the order in which they were made. The estimate cannot see what
    /// a user's rule is after, so those are all kept.
    /// </summary>
    public static List<Rewriting> Shortlist(
        Site site, List<Rewriting> proposals, PlanningContext context, int most, double slack)
    {
        double[] costs = [.. proposals.Select(proposal => context.Cost.Of(proposal.Formula, site))];
        var ranks = Enumerable.Range(0, costs.Length).OrderBy(place => costs[place]).ToList();
        bool IsKept(Rewriting proposal, int place) =>
            (ranks.IndexOf(place) < most && costs[place] <= slack * costs[ranks[0]])
            || proposal.Steps is [] or [{ Rule.IsBuiltIn: false }, ..];
        return [.. proposals.Where(IsKept)];
    }

    public override Choice Best(Transform transform, Site site, List<Rewriting> proposals, Planner planner)
    {
        var best = proposals[0];
        double lowest = double.PositiveInfinity;
        foreach (var proposal in proposals)
        {
            double cost = planner.Context.Cost.Of(proposal.Formula, site);
            if (cost < lowest)
                (best, lowest) = (proposal, cost);
        }
        return planner.Finish(best, site);
    }
}
