using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>
/// Finishes the proposals that the quick estimate likes best, and picks among those by the cost model. Nothing is
/// timed, so a machine always gets the same plan.
/// </summary>
internal sealed class ThoroughJudge(Target target) : Judge
{
    /// <summary>
    /// How many proposals are lowered at most, and how many times the lowest quick cost they may have.
    /// </summary>
    private const int MostWeighed = 8;
    private const double Slack = 1.6;

    private readonly CostModel model = new(target);

    public override int Breadth => PlanningContext.UsualBreadth;

    public override Choice Best(Transform transform, Site site, List<Rewriting> proposals, Planner planner)
    {
        // Jobs price their blocks by the quick estimate, so it also picks what runs on them.
        bool isJobsPart = transform is ConvolutionTransform || site.Runs != (1, 1);
        var shortlist = QuickJudge.Shortlist(site, proposals, planner.Context, isJobsPart ? 1 : MostWeighed, Slack);
        var choices = shortlist.ConvertAll(proposal => planner.Finish(proposal, site));
        return choices is [var only] ? only : choices.MinBy(choice => Cost(transform, site, choice.Formula))!;
    }

    public double Cost(Transform transform, Site site, Formula candidate) => model.Cost(transform, site, candidate);
}
