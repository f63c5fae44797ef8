namespace Twiddle.Rules;

/// <summary>
/// An algorithm that users ask for by name:
/// a rule for the whole transform, and perhaps one for the transforms that it leaves.
/// </summary>
/// <param name="Rule">The rule for the whole transform. It gives the algorithm its name.</param>
/// <param name="Lengths">The lengths that it can do, in words.</param>
/// <param name="Start">The rule's formula for a length above 2, or null for one that it cannot do.</param>
internal sealed record NamedAlgorithm(Rule Rule, string Lengths, Func<int, Formula?> Start)
{
    /// <summary>
    /// The rule for a transform that is left, or null to leave it to the planner. It must expand it all the way down.
    /// </summary>
    public Func<int, Rule?> Inner { get; init; } = _ => null;

    /// <summary>
    /// Whether the formula has no transforms left but F(2), so that it can be one kernel if it is small.
    /// </summary>
    public bool IsComplete { get; init; }

    /// <summary>The formula for a length, and the steps that lead to it.</summary>
    public (List<DerivationStep> Steps, Formula Formula) Derive(int size)
    {
        var steps = new List<DerivationStep>();
        if (size <= 2)
            return (steps, F(size));
        var start = Start(size)
            ?? throw new ArgumentException($"{Rule.Name} cannot do a length of {size}. It can do {Lengths}.");
        if (start is Dft)
            return (steps, start);

        // The rule's formula for each length that occurs.
        // A part is shorter than its whole, so they are finished from the shortest up.
        var outlines = new SortedDictionary<int, (Rule Rule, Formula Formula)>();
        Collect(size, Rule, start, outlines);
        var finished = new Dictionary<int, Formula>();
        var smallSizes = new HashSet<int>();
        Formula Finish(Formula outline) =>
            outline.Map(node => node is Dft ? finished.GetValueOrDefault(node.Rows, node) : node);
        foreach (var (n, (rule, outline)) in outlines)
        {
            List<DerivationStep> own = [new(rule.Name, F(n), outline)];
            if ((IsComplete || n < size) && StraightLine.IsSmall(Finish(outline)))
                smallSizes.Add(n);
            else
                MakeKernels(smallSizes, own);
            finished[n] = Finish(own[^1].To);
            steps.InsertRange(0, own);
        }
        if (!smallSizes.Contains(size))
            return (steps, finished[size]);
        var intoKernel = new DerivationStep(new StraightLine().Name, F(size), Kernel(F(size)));
        return ([intoKernel, .. steps], Kernel(finished[size]));
    }

    /// <summary>
    /// Adds a step for each small part of a formula that is not small itself. So only the largest become kernels.
    /// </summary>
    private static void MakeKernels(HashSet<int> smallSizes, List<DerivationStep> steps)
    {
        foreach (int size in smallSizes)
        {
            var before = steps[^1].To;
            var after = before.Map(node => node is Dft && node.Rows == size ? Kernel(node) : node);
            if (!after.Equals(before))
                steps.Add(new(new StraightLine().Name, before, after));
        }
    }

    private void Collect(
        int size, Rule rule, Formula outline, SortedDictionary<int, (Rule Rule, Formula Formula)> outlines)
    {
        outlines[size] = (rule, outline);
        outline.Map(node =>
        {
            if (node is Dft && !outlines.ContainsKey(node.Rows) && Inner(node.Rows) is { } inner)
                Collect(node.Rows, inner, inner.Rewrite(node).First(), outlines);
            return node;
        });
    }
}
