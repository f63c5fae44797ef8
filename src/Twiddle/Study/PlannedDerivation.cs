using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Study;

/// <summary>
/// The formula that a default plan runs on this machine. The planner keeps no record of its rules, so they are found again from
/// its result; whatever they leave undone is one last step, in the planner's name.
/// </summary>
internal static class PlannedDerivation
{
    public static Derivation Of(int length)
    {
        var planner = new Planner(Target.Of<double>());
        Formula dft = F(length), plan = planner.Fit(dft, Site.Alone);
        var outline = plan.Equals(dft) ? null : ByPasses(plan) ?? ByOneRule(planner, dft, plan);
        var (steps, reached) = outline ?? new([], dft);
        return new(reached.Equals(plan) ? steps : [.. steps, new("planner", reached, plan)], plan);
    }

    private static IEnumerable<Formula> Leaves(Formula formula) => formula.Operands.Length == 0 ? [formula] : formula.Operands.SelectMany(Leaves);

    private static Derivation? ByPasses(Formula plan)
    {
        int[] radices = [.. Leaves(plan).OfType<Dft>().Select(pass => pass.Size)];
        MultifactorRule rule = Leaves(plan).Any(leaf => leaf is DigitReversal) ? new CooleyTukey() : new StockhamVariant();
        return Integers.ProductOf(radices) == plan.Rows && !Leaves(plan).Any(leaf => leaf is Spectrum) ? MultifactorDerivation.Of(rule, radices) : null;
    }

    /// <summary>The planner keeps a rule's diagonals, which spares planning most of the outlines.</summary>
    private static Derivation? ByOneRule(Planner planner, Formula dft, Formula plan) => (
        from rule in (Rule[])[new Rader(), new Bluestein(), new DecimationInTime()]
        from outline in rule.Rewrite(dft)
        where outline.Operands.OfType<Diagonal>().All(plan.Operands.Contains) && planner.Fit(outline, Site.Alone).Equals(plan)
        select new Derivation([new(rule.Name, dft, outline)], outline)).FirstOrDefault();
}
