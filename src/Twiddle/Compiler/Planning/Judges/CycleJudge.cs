using Twiddle.Backends.Listing;
using Twiddle.Code;
using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>
/// Judges for a described machine, by the cycles of each candidate's listing (Johnson et al. 1989, sections 6 and 7).
/// On a vector processor the first concern is full vectors in every stage (section 4.4), and only then the cycles.
/// </summary>
internal sealed class CycleJudge(Target target) : Judge
{
    public override int Breadth => PlanningContext.UsualBreadth;

    public override Choice Best(Transform transform, Site site, List<Rewriting> proposals, Planner planner) =>
        proposals
            .Select(proposal => planner.Finish(proposal, site))
            .MinBy(choice => Cost(transform, site, choice.Formula))!;

    private (bool HasShortVectors, long Cycles) Cost(Transform transform, Site site, Formula candidate)
    {
        var (input, output) = site.LayoutsOf(transform);
        var routine = Compiler.Generate(site.Surround(candidate), target, input, output, fillsTables: false);
        var timings = target.Machine.Timings ?? new();
        long cycles = routine.Body.Sum(statement => CycleEstimate.Of(statement, target, timings));
        return (Array.Exists(routine.Body, HasShortVectors), cycles);
    }

    private bool HasShortVectors(Statement statement)
    {
        int longest = 0;
        Routine.ForEachBlock(
            [statement], (block, _) => longest = Math.Max(longest, VectorLength.Of(block, target) ?? target.Lanes));
        return longest < target.Lanes;
    }
}
