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
        // Without queries, for which a process's first plan would wait on the JIT.
        double[] costs = new double[proposals.Count];
        for (int i = 0; i < costs.Length; i++)
            costs[i] = context.Cost.Of(proposals[i].Formula, site);
        var kept = new List<Rewriting>();
        for (int i = 0; i < costs.Length; i++)
        {
            int rank = 0;
            bool isNear = true;
            for (int other = 0; other < costs.Length; other++)
            {
                rank += costs[other] < costs[i] || (costs[other] == costs[i] && other < i) ? 1 : 0;

                // A lone kernel looks too cheap on a batch that overflows the cache, so it rules out nothing.
                isNear &= proposals[other].Previous is null || costs[i] <= slack * costs[other];
            }
            if ((rank < most && isNear) || proposals[i].Steps is [] or [{ Rule.IsBuiltIn: false }, ..])
                kept.Add(proposals[i]);
        }
        return kept;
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
