using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>Judges by the cost model. Nothing is timed, so a machine always gets the same plan.</summary>
internal sealed class ModelJudge(Target target) : CostJudge
{
    private readonly CostModel model = new(target);

    public override int Breadth => PlanningContext.UsualBreadth;

    public override double Cost(Transform transform, Site site, Formula candidate) =>
        model.Cost(transform, site, candidate);
}
