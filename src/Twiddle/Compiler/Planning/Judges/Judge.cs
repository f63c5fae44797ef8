using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>Picks the fastest of some ways to do one transform.</summary>
internal abstract class Judge
{
    /// <summary>How many values it wants to see for each free choice of a rule.</summary>
    public abstract int Breadth { get; }

    /// <summary>The best of two or more proposals, finished by the planner that asks.</summary>
    public abstract Choice Best(Transform transform, Site site, List<Rewriting> proposals, Planner planner);
}

/// <summary>A judge that puts a cost on each finished formula, and takes the first of the cheapest.</summary>
internal abstract class CostJudge : Judge
{
    public sealed override Choice Best(Transform transform, Site site, List<Rewriting> proposals, Planner planner)
    {
        Choice? best = null;
        double lowest = double.PositiveInfinity;
        foreach (var proposal in proposals)
        {
            var choice = planner.Finish(proposal, site);
            double cost = Cost(transform, site, choice.Formula);
            if (best is null || cost < lowest)
            {
                best = choice;
                lowest = cost;
            }
        }
        return best!;
    }

    public abstract double Cost(Transform transform, Site site, Formula candidate);
}
