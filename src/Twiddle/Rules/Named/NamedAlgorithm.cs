namespace Twiddle.Rules;

/// <summary>An algorithm that users ask for by name: a rule for the whole transform, and perhaps one for the transforms that it leaves.</summary>
/// <param name="Rule">The rule for the whole transform. It gives the algorithm its name.</param>
/// <param name="Lengths">The lengths that it can do, in words.</param>
/// <param name="Start">The rule's formula for a length above 2, or null for one that it cannot do.</param>
internal sealed record NamedAlgorithm(Rule Rule, string Lengths, Func<int, Formula?> Start)
{
    /// <summary>The rule for a transform that is left, or null to leave it to the planner. It must expand it all the way down.</summary>
    public Func<int, Rule?> Inner { get; init; } = _ => null;

    /// <summary>Whether the formula has no transforms left but F(2), so that its small parts are best made kernels.</summary>
    public bool IsComplete { get; init; }

    /// <summary>The formula for a length, adding each rule that was used to a list.</summary>
    public Formula Derive(int size, List<DerivationStep> steps)
    {
        if (size <= 2)
            return F(size);
        var expanded = new Dictionary<int, Formula>();
        var whole = Expand(Rule, size, Start(size) ?? throw new ArgumentException($"{Rule.Name} cannot do a length of {size}. It can do {Lengths}."));
        return IsComplete ? StraightLine.WhereSmall(whole) : whole;

        Formula Expand(Rule rule, int n, Formula formula)
        {
            steps.Add(new(rule.Name, F(n), formula));
            var plain = formula.Map(Part);

            // Only the largest parts that are small enough become kernels.
            bool isInsideKernel = (IsComplete || n < size) && StraightLine.IsSmall(plain);
            return expanded[n] = isInsideKernel ? plain : formula.Map(node => node is Dft ? StraightLine.WhereSmall(Part(node)) : node);
        }

        Formula Part(Formula node) =>
            node is Dft { Size: var n } && Inner(n) is { } rule ? expanded.GetValueOrDefault(n) ?? Expand(rule, n, rule.Rewrite(node).First()) : node;
    }
}
