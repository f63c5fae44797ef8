namespace Twiddle;

public abstract partial class Formula
{
    /// <summary>Reads formula text that has names in it, such as <c>F(2^k)</c>.</summary>
    /// <param name="text">The text.</param>
    /// <param name="values">The whole number that each name stands for; null for none.</param>
    /// <param name="rules">
    /// A rules file whose definitions the text may use. They are expanded, so the result needs no file.
    /// </param>
    /// <exception cref="FormulaFormatException">
    /// The text is not a formula, its sizes do not fit, or it is past the limits.
    /// </exception>
    /// <exception cref="ArgumentException">A key of <paramref name="values"/> is not a name.</exception>
    public static Formula Parse(string text, IReadOnlyDictionary<string, int>? values, RuleSet? rules = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return FormulaParser.Parse(text, Bindings.Of(values), rules?.Definitions);
    }

    /// <summary>
    /// As <see cref="Rewrite(string)"/>, for a built-in rule or one of your own. Each use of your own is checked.
    /// </summary>
    /// <param name="rule">One of <see cref="RuleSet.RuleNames"/> or <see cref="Algorithms.RuleNames"/>.</param>
    /// <param name="rules">Your own rules.</param>
    /// <exception cref="ArgumentException">
    /// There is no such rule, or it turns out to be false for this formula.
    /// </exception>
    public IEnumerable<Formula> Rewrite(string rule, RuleSet rules)
    {
        ArgumentNullException.ThrowIfNull(rule);
        ArgumentNullException.ThrowIfNull(rules);
        return rules.Find(rule).RewriteAnywhere(this);
    }
}
