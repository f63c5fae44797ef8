using Twiddle.Formulas;

namespace Twiddle.Cli;

/// <summary>A length or a formula, and what the user asks to have done to it first.</summary>
/// <param name="Length">The length of a DFT; null for a formula of the user's.</param>
/// <param name="Formula">That DFT or that formula.</param>
internal sealed record Subject(int? Length, Formula Formula)
{
    /// <summary>A named algorithm or a rule of the user's, as it was asked for.</summary>
    public string? Algorithm { get; init; }

    public int[]? Radices { get; init; }

    /// <summary>Rules to rewrite with in turn, each as NAME or NAME:K.</summary>
    public string[] Rewrites { get; init; } = [];

    public RuleSet? Rules { get; init; }

    /// <summary>Whether it is left to the planner, as a length or a convolution is that nothing is asked of.</summary>
    public bool IsPlanned => Algorithm == "auto" || (Algorithm is null && IsPlannedUnasked);

    private bool IsPlannedUnasked => Length is null
        ? Rewrites is [] && (Formula is ConvolutionTransform || (Formula is Transform && HasOwnRules))
        : Rewrites is [] || Radices is not null;

    private bool HasOwnRules => Rules is { RuleNames.Count: > 0 };

    /// <summary>The steps of the algorithm. The transforms that it leaves are still to be broken down.</summary>
    public Derivation Outline()
    {
        if (Length is int length)
            return Algorithms.Outline(Algorithm ?? "auto", length, Radices, Rules);
        if (Radices is not null)
            throw new InputException("--radix cannot go with a formula.");
        if (Algorithm is null or "auto")
            return new([], Formula);
        if (Rules?.Has(Algorithm) != true)
            throw new InputException("--algorithm cannot go with a formula, unless it names a rule of --rules.");
        var (steps, forced) = Rules.Force(Algorithm, Formula);
        return new(steps, forced);
    }

    /// <summary>The outline, or for the host the plan, and then the rewrites.</summary>
    /// <param name="machine">A machine that is to choose the algorithm, in place of the planner for the host.</param>
    public Derivation Derive(MachineDescription? machine = null)
    {
        var derivation = IsPlanned && machine is null ? Outline().Finished(plansKernels: true, Rules) : Outline();
        return Rewritten(derivation, machine);
    }

    public Derivation Rewritten(Derivation derivation, MachineDescription? machine = null)
    {
        foreach (string request in Rewrites)
        {
            var step = Export.RuleChoice.Apply(request, derivation.Formula, Rules, machine);
            derivation = new([.. derivation.Steps, step], step.To);
        }
        return derivation;
    }
}
