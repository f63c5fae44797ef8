using Twiddle.Kernels;
using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>Estimates a formula's time, in cycles, from its stages and the description of the machine.</summary>
internal sealed class CostModel(Target target) : Judge
{
    public override int Breadth => 2;

    public override Formula Best(Transform transform, Site site, List<Candidate> candidates, Planner planner) =>
        candidates.ConvertAll(candidate => candidate(planner)).MinBy(candidate => Cost(transform, site, candidate))!;

    public double Cost(Transform transform, Site site, Formula candidate)
    {
        var (input, output) = Layouts.Of(transform);
        return Cost(site.Round(candidate), input, output);
    }

    public double Cost(Formula formula, DataLayout input, DataLayout output)
    {
        double cost = 0;
        Lowerer.Lower(formula, target, input, output).ForEachStage((stage, enclosing) =>
        {
            var vectorization = Vectorization.Choose(stage, target);
            double steps = 1;
            foreach (var loop in (LoopVariable[])[.. enclosing, .. stage.Loops])
                steps *= vectorization.StepsOf(loop);
            int ports = Math.Max(stage.Loads.Length, stage.Stores.Length);
            cost += steps * ports * (vectorization.IsInterleaved ? 1 : 2) * (4 + Radices.Work(ports, target));
        });
        return cost;
    }
}
