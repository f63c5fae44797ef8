using Twiddle.Lowering;
using Twiddle.Rules;
using Twiddle.Rules.Written;

namespace Twiddle;

/// <summary>
/// The definitions and rules of a rules file, such as <c>rule coprime: F(r*s) = crt(r,s)' * (F(r) (x) F(s)) * good(r,s)
/// where gcd(r,s) = 1</c>. Give it to plans in <see cref="PlanOptions.Rules"/>. It is immutable, and can be shared
/// between threads.
/// </summary>
public sealed partial class RuleSet
{
    private readonly List<WrittenRule> rules;

    internal RuleSet(Dictionary<string, DefinedForm> definitions, List<WrittenRule> rules, List<RuleEvidence> evidence)
    {
        this.rules = rules;
        Definitions = definitions;
        Evidence = evidence;
        RuleNames = rules.ConvertAll(rule => rule.Name).AsReadOnly();
    }

    /// <summary>The names of the rules, in the order of the file.</summary>
    public IReadOnlyList<string> RuleNames { get; }

    /// <summary>The file that it was read from, if any.</summary>
    internal string? Path { get; init; }

    internal IReadOnlyDictionary<string, DefinedForm> Definitions { get; }

    /// <summary>What each rule was checked on when it was read.</summary>
    internal IReadOnlyList<RuleEvidence> Evidence { get; }

    /// <summary>Some built-in rules and then a user's, so that the built-in ones win a tie.</summary>
    internal static IReadOnlyList<Rule> After(IReadOnlyList<Rule> builtIn, RuleSet? own) =>
        own is null ? builtIn : [.. builtIn, .. own.rules];

    /// <summary>One of these rules, or a built-in one.</summary>
    internal Rule Find(string name) => RuleBook.Find(name, After(RuleBook.All, this));

    internal bool Has(string? name) => rules.Exists(rule => rule.Name == name);

    /// <summary>
    /// A rule as an algorithm: its first result for the DFT of a length, and again for each shorter DFT in that
    /// result that it applies to and that is too long for a kernel.
    /// </summary>
    internal (List<DerivationStep> Steps, Formula Formula) Outline(string name, int length)
    {
        var rule = Find(name);
        var steps = new List<DerivationStep>();
        var formula = F(length);
        var waiting = new SortedSet<int> { length };
        while (length > 1 && waiting.Count > 0)
        {
            int size = waiting.Max;
            waiting.Remove(size);
            if (rule.Rewrite(F(size)).FirstOrDefault() is not { } result)
                continue;
            steps.Add(new(name, F(size), result));
            formula = formula.Map(node => node is Dft && node.Rows == size ? result : node);
            waiting.UnionWith(DftsIn(result).Where(part => part > Lowerer.LargestKernel && part < size));
            if (DftsIn(formula).Skip(Lowerer.MostStages).Any())
            {
                throw new ArgumentException(
                    $"For F({length}), '{name}' needs more than the limit of {Lowerer.MostStages} loop stages.");
            }
        }
        return steps.Count > 0 || length <= 2
            ? (steps, formula)
            : throw new ArgumentException($"The rule '{name}' does not apply to F({length}).");
    }

    private static IEnumerable<int> DftsIn(Formula formula) =>
        formula is Dft ? [formula.Rows] : formula.Operands.SelectMany(DftsIn);
}

/// <summary>The cases in which a rule was found true.</summary>
/// <param name="Name">The rule's name.</param>
/// <param name="Cases">How many there were.</param>
/// <param name="Largest">The size of the largest.</param>
/// <param name="IsExact">Whether all were decided in exact arithmetic.</param>
internal sealed record RuleEvidence(string Name, int Cases, int Largest, bool IsExact);
