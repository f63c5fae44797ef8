using Twiddle.Lowering;

namespace Twiddle.Rules.Written;

/// <summary>
/// A rule from a rules file. It was checked on some sizes only, so each use that is kept is checked again.
/// </summary>
/// <param name="statement">The rule's text.</param>
/// <param name="refute">Says how a second formula differs from a first; null where they are equal.</param>
internal sealed class WrittenRule(RuleStatement statement, Func<Formula, Formula, string?> refute) : Rule
{
    /// <summary>The planner's few proposals are spread over this many of the first results.</summary>
    private const int MostConsidered = 64;

    /// <summary>A formula with more forms than this would be too slow to compile and to run.</summary>
    private const int MostProposedForms = 1024;

    /// <summary>How many times longer than its subject a proposal's vectors may be.</summary>
    private const int MostGrowth = 64;

    private const int MostRemembered = 1024;

    private readonly Lock remembering = new();
    private readonly HashSet<(Formula From, Formula To)> proven = [];

    public override string Name => statement.Name;

    public bool IsForRealData => statement.Left is NamedTemplate { Name: not "F" };

    public override bool IsBuiltIn => false;

    public override IEnumerable<Formula> Rewrite(Formula formula)
    {
        foreach (var (part, surround) in Parts(formula))
        {
            using var results = Results(part).GetEnumerator();
            while (Advance(results, endsAtLimit: false))
            {
                CheckUse(part, results.Current);
                yield return surround(results.Current);
            }
        }
    }

    /// <summary>These are not checked yet: that takes seconds for a long transform, and most proposals lose.</summary>
    public override IEnumerable<Rewriting> Propose(Formula subject, Site site, PlanningContext context)
    {
        var forms = new List<Formula>();
        using var results = Results(subject).GetEnumerator();
        while (forms.Count < MostConsidered && Advance(results, endsAtLimit: true))
        {
            var form = results.Current;
            if (CountForms(form) <= MostProposedForms && Lowerer.Widest(form) <= MostGrowth * Lowerer.Widest(subject))
                forms.Add(form);
        }

        // The middle of each of some equal runs.
        int count = Math.Min(forms.Count, context.Breadth);
        return from run in Enumerable.Range(0, count)
               select Step(subject, forms[(2 * run + 1) * forms.Count / (2 * count)]) with { KeepsKernels = true };
    }

    public override void CheckUse(Formula from, Formula to)
    {
        lock (remembering)
        {
            if (proven.Contains((from, to)))
                return;
        }
        string place = statement.Source.Describe(statement.Position);
        string? difference;
        try
        {
            difference = refute(from, to);
        }
        catch (ArgumentException refusal)
        {
            throw new ArgumentException($"{place}: The rule '{Name}' cannot be checked for {from}. {refusal.Message}");
        }
        if (difference is not null)
            throw new ArgumentException($"{place}: The rule '{Name}' is false for {from}. {difference}");
        lock (remembering)
        {
            if (proven.Count == MostRemembered)
                proven.Clear();
            proven.Add((from, to));
        }
    }

    private static int CountForms(Formula formula) => 1 + formula.Operands.Sum(CountForms);

    private static bool Contains(Formula whole, Formula part) =>
        whole.Equals(part) || Array.Exists(whole.Operands, operand => Contains(operand, part));

    /// <summary>
    /// The formula itself; or where the left side is shorter, each run of that many neighbouring operands. A matrix
    /// variable may stand for several, so a rule with one gets the whole formula first.
    /// </summary>
    private IEnumerable<(Formula Part, Func<Formula, Formula> Surround)> Parts(Formula formula)
    {
        var operands = formula.Operands;
        int length = statement.Left is ListTemplate list && list.Symbol == formula.Symbol
            ? Pattern.PartsOf(list)?.Count ?? 0
            : 0;
        bool hasRuns = length > 0 && length < operands.Length;
        if (!hasRuns || statement.Matrices.Length > 0)
            yield return (formula, result => result);
        foreach (int start in Enumerable.Range(0, hasRuns ? operands.Length - length + 1 : 0))
        {
            int end = start + length;
            Formula Surround(Formula result) =>
                formula.WithOperands([.. operands[..start], result, .. operands[end..]]);
            yield return (formula.WithOperands(operands[start..end]), Surround);
        }
    }

    /// <summary>
    /// A use with a name of 1 that still holds the subject, as F(1) ⊗ F(n) holds F(n), leads nowhere.
    /// </summary>
    private IEnumerable<Formula> Results(Formula subject)
    {
        var expansion = Expansion.OfRule();
        var seen = new HashSet<Formula> { subject };
        foreach (var values in statement.Fits(subject, expansion))
        {
            var result = statement.BuildRight(values, expansion);
            bool isDegenerate = Array.Exists(statement.Names, name => values.Find(name) == 1)
                && Contains(result, subject);
            if (!isDegenerate && seen.Add(result))
                yield return result;
        }
    }

    /// <summary>Goes to the next result. A fault in the text is reported as a bad argument, with its place.</summary>
    private bool Advance(IEnumerator<Formula> results, bool endsAtLimit)
    {
        try
        {
            return results.MoveNext();
        }
        catch (FormulaFormatException fault)
        {
            if (endsAtLimit && fault.Kind == FaultKind.PastLimit)
                return false;
            throw new ArgumentException(fault.In(statement.Source).Message);
        }
    }
}
