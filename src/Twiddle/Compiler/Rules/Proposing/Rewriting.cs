namespace Twiddle.Rules;

/// <summary>
/// A formula with the record of how it was reached: by using <paramref name="Rule"/> once, somewhere in the formula of
/// <paramref name="Previous"/>. Rules propose these, so a derivation is never guessed afterwards.
/// </summary>
internal sealed record Rewriting(Formula Formula, Rule? Rule = null, Rewriting? Previous = null)
{
    /// <summary>
    /// Whether the transforms in it that fit kernels stay as they are. Otherwise the planner chooses for each.
    /// </summary>
    public bool KeepsKernels { get; init; }

    /// <summary>The uses of rules that led here, the first first.</summary>
    public List<Rewriting> Steps => Previous is null ? [] : [.. Previous.Steps, this];

    /// <summary>One more use of a rule. A use that changes nothing is not recorded.</summary>
    public Rewriting Then(Rule rule, Formula result) =>
        result.Equals(Formula) ? this : new(result, rule, this) { KeepsKernels = KeepsKernels };

    /// <summary>Goes on with the steps that were taken on a part of this formula.</summary>
    /// <param name="part">The part's steps.</param>
    /// <param name="surround">Gives the whole formula with something else in the place of that part.</param>
    public Rewriting ThenInside(Rewriting part, Func<Formula, Formula> surround)
    {
        var whole = this with { KeepsKernels = part.KeepsKernels };
        foreach (var step in part.Steps)
            whole = whole.Then(step.Rule!, surround(step.Formula));
        return whole;
    }
}
