using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>Estimates a formula's time from its workload. The weights are nanoseconds, fitted by least squares to timed candidates on a Zen 3 core.</summary>
internal sealed class CostModel(Target target) : Judge
{
    public override int Breadth => 2;

    public override Formula Best(Transform transform, Site site, List<Candidate> candidates, Planner planner) =>
        candidates.Select(candidate => candidate(planner)).Distinct().MinBy(formula => Cost(transform, site, formula))!;

    public double Cost(Transform transform, Site site, Formula candidate)
    {
        var (input, output) = Layouts.Of(transform);
        return Cost(site.Round(candidate), input, output);
    }

    public Workload WorkloadOf(Formula formula, DataLayout input, DataLayout output) => new(
        Lowerer.Lower(formula, target, input, output), target, ((double)formula.Columns * input.ScalarsPerElement + (double)formula.Rows * output.ScalarsPerElement) * target.ScalarBytes);

    public double Cost(Formula formula, DataLayout input, DataLayout output)
    {
        var work = WorkloadOf(formula, input, output);
        double computing = 0.11 * work.Arithmetic + 0.3 * work.LongArithmetic + 0.5 * work.Twiddles + 0.06 * work.Moves + 0.135 * work.Shuffles + 0.13 * work.Spills
            + 0.29 * work.Straddles + 0.27 * work.LoopStarts;
        double waiting = 0.13 * work.Misses[0] + 0.25 * work.Misses[1] + 0.39 * work.Misses[2] + 1.1 * work.Conflicts[0] + 0.93 * work.Conflicts[1]
            + 0.34 * work.Runs + 8.5 * work.PageWalks + 0.38 * work.CrowdedStreams;
        return computing + waiting;
    }
}
