using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Study;

/// <summary>The formula that a default plan runs on this machine, and the rule that the planner began with.</summary>
internal static class PlannedDerivation
{
    private const string PlannerStep = "planner";

    public static Derivation Of(int length)
    {
        var planner = new Planner(Target.Of<double>());
        Formula dft = F(length), plan = planner.Fit(dft, Site.Alone);
        if (plan.Equals(dft))
            return new([], plan);

        // The planner keeps no record, so try which rule leads to its result. Its passes for a smooth length are its own work.
        Rule[] rules = [new Rader(), new Bluestein(), new DecimationInTime()];
        var first = (
            from rule in Integers.LargestPrimeFactor(length) > Lowering.Lowerer.LargestKernel ? rules : []
            from outline in rule.Rewrite(dft).Where(outline => Shows(outline, plan))
            where planner.Fit(outline, Site.Alone).Equals(plan)
            select new DerivationStep(rule.Name, dft, outline)).FirstOrDefault();
        return new(first is null ? [new(PlannerStep, dft, plan)] : first.To.Equals(plan) ? [first] : [first, new(PlannerStep, first.To, plan)], plan);
    }

    /// <summary>A quick test that saves planning most outlines: the planner keeps their diagonals.</summary>
    private static bool Shows(Formula outline, Formula plan) => outline.Operands.OfType<Diagonal>().All(plan.Operands.Contains);
}
