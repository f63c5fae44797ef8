using Twiddle.Lowering;
using Twiddle.Rules;
using Twiddle.Shipped;

namespace Twiddle.Planning;

/// <summary>The planner with the arguments for each of its uses.</summary>
internal static class Planners
{
    /// <summary>For the kernels that ship with the library.</summary>
    public static Planner ForShippedKernels(Target target, RuleSet? own = null) =>
        new(target, new QuickJudge(), ShippedKernelSet.Instance, RuleSet.After(RuleBook.ForShippedKernels, own));

    /// <summary>For a quick look at what a default plan would run.</summary>
    public static Planner ForPrices(Target target) =>
        KeptCode.StartsShipped(target, isOneOff: false) ? ForShippedKernels(target) : new(target, new QuickJudge());

    /// <summary>For a problem, with the effort and the rules that its options ask for.</summary>
    public static Planner For(Problem problem)
    {
        var target = problem.Target;
        var options = problem.Options;
        var rules = RuleSet.After(options.PlannedRules, options.Rules);
        if (KeptCode.StartsShipped(target, problem.IsOneOff))
            return ForShippedKernels(target, options.Rules);
        Compiler.WarmUp(target);
        var estimates = new Planner(target, rules: rules);
        if (options.Effort == Effort.Estimate)
            return estimates;
        var weighed = options.Effort == Effort.Exhaustive ? [.. rules, .. RuleBook.Theorems] : rules;
        return new(target, new TimedJudge(target, options, estimates), rules: weighed);
    }

    /// <summary>
    /// For a described machine.
    /// The cost model knows those that are like today's processors; others go by their listings.
    /// </summary>
    public static Planner ForMachine(Target target, RuleSet? own = null)
    {
        if (target.Machine is { Timings: null, LargestRadix: null, Family: not InstructionFamily.Other }
            and { WorksInPlace: false })
            return new(target, rules: RuleSet.After(RuleBook.Planned, own));
        var kernels = new KernelSet(target.Machine.LargestRadix ?? Lowerer.LargestKernel);
        var rules = RuleSet.After(RuleBook.ForListings(hasVectors: target.Lanes > 1, target.Machine.WorksInPlace), own);
        return new(target, new CycleJudge(target), kernels, rules);
    }
}
