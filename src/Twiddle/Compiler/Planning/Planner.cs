using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>
/// Replaces each transform in a formula by the best algorithm for its site.
/// Rules propose, the planner fills in the parts of their proposals, and a judge picks one.
/// A choice is made once for each site, so the search is dynamic programming.
/// </summary>
internal sealed class Planner
{
    /// <summary>No rule improves on a kernel of up to this many points.</summary>
    private const int LargestPlainKernel = 4;

    private readonly Dictionary<Question, Choice> chosen = [];
    private readonly List<RuleInUse> underWay = [];
    private readonly Judge judge;

    /// <param name="target">What the formula is to run on.</param>
    /// <param name="judge">Picks among candidates; by default the cost model does.</param>
    /// <param name="kernels">The kernels that a finished formula may have; by default all that can be compiled.</param>
    /// <param name="rules">The rules that propose; by default those that every effort weighs.</param>
    public Planner(Target target, Judge? judge = null, KernelSet? kernels = null, IReadOnlyList<Rule>? rules = null)
    {
        this.judge = judge ?? new ThoroughJudge(target);
        Context = new(target, kernels ?? KernelSet.Compiled, rules ?? RuleBook.Planned, this.judge.Breadth);
    }

    /// <summary>Tells of each subject, with its site, the proposals for it and the one that won.</summary>
    public event Action<Formula, Site, List<Rewriting>, Choice>? Decided;

    public PlanningContext Context { get; }

    public Judge Judge => judge;

    /// <summary>Plans every transform in a formula.</summary>
    public Formula Fit(Formula formula, Site site) => Finish(new(formula), site).Formula;

    /// <summary>
    /// Breaks down only what is no kernel, and so leaves a finished plan, or a user's algorithm, as it is.
    /// </summary>
    public Formula Complete(Formula formula) => Finish(new(formula) { KeepsKernels = true }, Site.Alone).Formula;

    /// <summary>Chooses an algorithm for each part that an outline leaves open.</summary>
    public Choice Finish(Rewriting outline, Site site)
    {
        var steps = outline.Steps;
        if (steps.Count > 0)
            underWay.Add(new(steps[0].Rule!, steps[0].Previous!.Formula));
        try
        {
            return new(outline, site, Context.Kernels, Choose);
        }
        finally
        {
            if (steps.Count > 0)
                underWay.RemoveAt(underWay.Count - 1);
        }
    }

    /// <summary>The different ways to do something at a site, with their parts still open.</summary>
    public List<Rewriting> Proposals(Formula subject, Site site)
    {
        var proposals = new List<Rewriting>();
        if (subject is Transform transform && Context.Kernels.Has(transform))
        {
            proposals.Add(new(subject) { KeepsKernels = true });
            if (transform.Size <= LargestPlainKernel)
                return proposals;
        }
        foreach (var proposal in Context.ProposalsFor(subject, site, rule => MakesProgress(rule, subject)))
        {
            bool isNew = proposal.Previous is not null
                && !proposals.Exists(other => other.Formula.Equals(proposal.Formula));
            if (isNew && site.HasRoomFor(proposal.Formula))
                proposals.Add(proposal);
        }
        var preferred = proposals.FindAll(site.Prefers);
        return preferred.Count > 0 ? preferred : proposals;
    }

    private Choice Choose(Formula subject, Site site)
    {
        var question = new Question(subject, site);
        if (chosen.TryGetValue(question, out var known))
            return known;
        var proposals = Proposals(subject, site);
        if (proposals.Count == 0)
        {
            throw new ArgumentException(
                $"No rule can break down {subject}. A length with a large prime factor is padded to twice its size, "
                + $"which must stay within the limit of {int.MaxValue} points.");
        }
        var choice = proposals.Count > 1 && subject is Transform transform
            ? judge.Best(transform, site, proposals, this)
            : Finish(proposals[0], site);
        choice.CheckUses();
        Decided?.Invoke(subject, site, proposals, choice);
        return chosen[question] = choice;
    }

    /// <summary>
    /// Inside its own proposal a rule is asked again only for something simpler, or of another kind. So planning ends.
    /// </summary>
    private bool MakesProgress(Rule rule, Formula subject) => !underWay.Exists(
        use => use.Rule == rule && use.Subject.Symbol == subject.Symbol && !IsSimpler(subject, use.Subject));

    /// <summary>
    /// Smaller primes count for more than a smaller size, since a convolution pads a prime to a longer, smooth length.
    /// </summary>
    private static bool IsSimpler(Formula part, Formula whole)
    {
        static int SizeOf(Formula formula) =>
            formula is Trigonometric symmetric ? symmetric.DftSize : Math.Max(formula.Rows, formula.Columns);
        int partSize = SizeOf(part);
        int wholeSize = SizeOf(whole);
        int primes = Integers.LargestPrimeFactor(partSize).CompareTo(Integers.LargestPrimeFactor(wholeSize));
        return primes == 0 ? partSize < wholeSize : primes < 0;
    }

    private sealed record Question(Formula Subject, Site Site);

    private sealed record RuleInUse(Rule Rule, Formula Subject);
}
