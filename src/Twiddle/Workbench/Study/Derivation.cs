using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle;

/// <summary>An algorithm, and the rules by which it follows from a definition.</summary>
/// <param name="Steps">The rules that were used, in order.</param>
/// <param name="Formula">The algorithm.</param>
public sealed record Derivation(IReadOnlyList<DerivationStep> Steps, Formula Formula)
{
    private Site Site => Search.SiteOf(Formula, Target.Of<double>());

    /// <summary>
    /// The further rules by which the compiler writes out the DFTs of up to 64 points that are left in the formula.
    /// </summary>
    public IReadOnlyList<DerivationStep> ListKernelSteps() => Study.KernelDerivation.Of(Formula);

    /// <summary>Goes on to the formula that runs on this machine.</summary>
    /// <param name="plansKernels">
    /// Whether the planner chooses for every transform, and not just for those too large for a kernel.
    /// </param>
    /// <param name="own">A user's rules for it to weigh.</param>
    internal Derivation Finished(bool plansKernels, RuleSet? own = null)
    {
        var choice = PlannerFor(plansKernels, own).Finish(new(Formula) { KeepsKernels = !plansKernels }, Site);
        return new([.. Steps, .. choice.ListSteps()], choice.Formula);
    }

    /// <summary>How a user's rules fare in <see cref="Finished"/>.</summary>
    internal Study.RuleWeighing Weigh(bool plansKernels, RuleSet own) =>
        new(PlannerFor(plansKernels, own), new(Formula) { KeepsKernels = !plansKernels }, Site);

    private static Planner PlannerFor(bool plansKernels, RuleSet? own)
    {
        var rules = RuleSet.After(RuleBook.Planned, own);
        var target = Target.Of<double>();
        return plansKernels && KeptCode.StartsShipped(target, isOneOff: false)
            ? Planners.ForShippedKernels(target, own)
            : new Planner(target, rules: rules);
    }
}
