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

    /// <summary>One of these rules, or else a built-in one. So a new built-in rule never breaks a file.</summary>
    internal Rule Find(string name) => RuleBook.Find(name, [.. rules, .. RuleBook.All]);

    internal bool Has(string? name) => rules.Exists(rule => rule.Name == name);

    /// <summary>Whether a name is that of one of these rules, for a transform other than the DFT.</summary>
    internal bool IsForRealData(string? name) => rules.Exists(rule => rule.Name == name && rule.IsForRealData);

    /// <summary>A rule as the algorithm for the transforms in a formula, at every level.</summary>
    /// <exception cref="ArgumentException">It applies to none of them.</exception>
    internal (List<DerivationStep> Steps, Formula Formula) Force(string name, Formula subject)
    {
        var forced = new ForcedRule(Find(name), subject);
        bool needsNoAlgorithm = subject is Identity or Transform { Size: <= 2 };
        return forced.Steps.Count > 0 || needsNoAlgorithm
            ? (forced.Steps, forced.Formula)
            : throw new ArgumentException($"The rule '{name}' does not apply to {FormulaPrinter.Brief(subject)}.");
    }

    /// <summary>
    /// The same for one direction of a plan. A rule for the other direction leaves this one to the planner.
    /// </summary>
    internal Formula ForceInPlan(string name, Formula request)
    {
        var rule = Find(name);
        bool Applies(Transform transform) => rule.Rewrite(transform).Any();
        List<Transform> transforms = [.. ForcedRule.TransformsIn(request)];
        bool isForOtherDirection = !transforms.Exists(Applies) && transforms.Select(Opposite).Any(Applies);
        return isForOtherDirection ? request : Force(name, request).Formula;
    }

    private static Transform Opposite(Transform transform) => transform switch
    {
        Trigonometric wave => new Trigonometric(wave.IsSine, Trigonometric.InverseOf(wave.Type), wave.Size),
        LappedTransform lapped => new LappedTransform(lapped.Size, isInverse: lapped.Rows < lapped.Columns),
        RealDft => new InverseRealDft(transform.Size),
        InverseRealDft => new RealDft(transform.Size),
        _ => transform,
    };
}

/// <summary>The cases in which a rule was found true.</summary>
/// <param name="Name">The rule's name.</param>
/// <param name="Cases">How many there were.</param>
/// <param name="Largest">The size of the largest.</param>
/// <param name="IsExact">Whether all were decided in exact arithmetic.</param>
internal sealed record RuleEvidence(string Name, int Cases, int Largest, bool IsExact);
