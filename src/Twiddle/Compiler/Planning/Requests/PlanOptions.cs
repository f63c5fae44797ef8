using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle;

/// <summary>
/// How to make a plan. The defaults are <see cref="Effort.Estimate"/>, one thread, all axes and dense row-major arrays.
/// </summary>
public sealed partial record PlanOptions
{
    private readonly IntegerList? axes, inputStrides, outputStrides;

    /// <summary>How hard to look for the fastest formula.</summary>
    public Effort Effort { get; init; }

    /// <summary>The most threads that one call may use, the caller's included. Small transforms stay on one.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Which direction is scaled.</summary>
    public Normalization Normalization { get; init; }

    /// <summary>
    /// The axes to transform; null for all. The others are a batch. A negative axis counts from the last.
    /// A real transform halves the axis that is listed last.
    /// </summary>
    public IReadOnlyList<int>? Axes { get => axes; init => axes = IntegerList.Copy(value); }

    /// <summary>
    /// For each axis of the forward transform's input, how many elements apart its entries are; null for a dense array.
    /// The inverse writes its output with these strides. A negative stride goes backwards, and a span always starts at
    /// the lowest element. Elements may overlap, as the frames of a signal do, but the plan then has no inverse.
    /// </summary>
    public IReadOnlyList<int>? InputStrides { get => inputStrides; init => inputStrides = IntegerList.Copy(value); }

    /// <summary>As <see cref="InputStrides"/>, for the forward transform's output and the inverse's input.</summary>
    public IReadOnlyList<int>? OutputStrides { get => outputStrides; init => outputStrides = IntegerList.Copy(value); }

    /// <summary>
    /// The algorithm for each DFT, such as <c>stockham</c> or <c>rader</c>; null or <c>auto</c> lets the planner
    /// choose.
    /// </summary>
    public string? Algorithm { get; init; }

    /// <summary>
    /// A formula of your own for the DFT of its size, to be used for every DFT of that length in the plan.
    /// It is checked first, and the planner breaks down any large transforms that are left in it.
    /// </summary>
    public Formula? Formula { get; init; }

    /// <summary>
    /// Rules of your own, which the planner weighs beside the built-in ones. Each use that a plan keeps is checked
    /// exactly. To have one of them used whatever its speed, give its name as the <see cref="Algorithm"/>.
    /// </summary>
    public RuleSet? Rules { get; init; }

    internal static PlanOptions Default { get; } = new();

    /// <summary>The rules that every effort weighs.</summary>
    internal IReadOnlyList<Rule> PlannedRules { get; init; } = RuleBook.Planned;

    internal bool PrescribesAlgorithm => Formula is not null || Algorithm is not (null or NamedAlgorithms.Automatic);
}
