using Twiddle.Lowering;

namespace Twiddle.Rules.Written;

/// <summary>
/// A rule as an algorithm: its first result for each transform in a formula, then for each shorter transform in those
/// results, and so on until it applies no more. The parts that fit a kernel become one each, and not a stage for every
/// butterfly.
/// </summary>
internal sealed class ForcedRule
{
    private readonly Rule rule;
    private readonly Formula subject;

    public ForcedRule(Rule rule, Formula subject)
    {
        this.rule = rule;
        this.subject = subject;
        Formula = subject;

        // A short DFT keeps the rule's passes as its stages, as it does those of a named algorithm.
        var given = TransformsIn(subject).ToLookup(transform => transform is Dft or { Size: > Lowerer.LargestKernel });
        var parts = Descend(given[true], largestLeft: Lowerer.LargestKernel, Lowerer.MostStages);
        List<Transform> small = [.. parts.Union(given[false])];
        small.RemoveAll(part => !rule.Rewrite(part).Any());
        small.ForEach(part => Replace(new StraightLine(), part, Kernel(part)));
        Descend(small, largestLeft: 0, Lowerer.MostStages * Lowerer.LargestKernel);
    }

    public List<DerivationStep> Steps { get; } = [];

    public Formula Formula { get; private set; }

    public static IEnumerable<Transform> TransformsIn(Formula formula) =>
        formula is Transform transform ? [transform] : formula.Operands.SelectMany(TransformsIn);

    /// <summary>Breaks down some transforms and their parts, longest first. Returns the parts that it left.</summary>
    private List<Transform> Descend(IEnumerable<Transform> first, int largestLeft, int mostTransforms)
    {
        HashSet<Transform> seen = [.. first];
        List<Transform> waiting = [.. seen], left = [];
        while (waiting.MaxBy(transform => transform.Size) is { } whole)
        {
            waiting.Remove(whole);
            if (rule.Rewrite(whole).FirstOrDefault() is not { } result)
                continue;
            Replace(rule, whole, result);
            if (TransformsIn(Formula).Skip(mostTransforms).Any())
            {
                throw new ArgumentException(
                    $"For {subject}, '{rule.Name}' needs more than the limit of {Lowerer.MostStages} loop stages.");
            }
            foreach (var part in TransformsIn(result).Where(part => part.Size < whole.Size && seen.Add(part)))
                (part.Size > largestLeft ? waiting : left).Add(part);
        }
        return left;
    }

    private void Replace(Rule by, Formula from, Formula to)
    {
        Steps.Add(new(by.Name, from, to));
        Formula = Formula.Map(node => node.Equals(from) ? to : node);
    }
}
