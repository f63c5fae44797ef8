namespace Twiddle.Rules;

/// <summary>What a rule may ask when it proposes, besides the site.</summary>
/// <param name="target">What the formula is to run on.</param>
/// <param name="kernels">The kernels that it may use.</param>
/// <param name="rules">The rules that propose.</param>
/// <param name="breadth">How many values a rule should offer for each of its free choices.</param>
internal sealed class PlanningContext(Target target, KernelSet kernels, IReadOnlyList<Rule> rules, int breadth)
{
    /// <summary>The breadth of a default plan.</summary>
    public const int UsualBreadth = 2;

    private readonly Dictionary<RadixQuestion, List<int[]>> knownRadices = [];

    public Target Target => target;

    public KernelSet Kernels => kernels;

    public int Breadth => breadth;

    /// <summary>Radices matter most, so a judge that compares gets one more choice of them than its breadth.</summary>
    public int RadixBreadth => breadth == 1 ? 1 : breadth + 1;

    public QuickCost Cost { get; } = new(target, kernels);

    public Radices Radices => field ??= new(target, kernels, Cost);

    /// <summary>Whether there is time to try what seldom wins.</summary>
    public bool IsWide => breadth > UsualBreadth;

    /// <summary>The complex numbers in a vector.</summary>
    public int VectorPoints => Math.Max(1, target.Lanes / 2);

    /// <summary>The complex numbers in a cache line.</summary>
    public int LinePoints => target.ScalarsPerLine / 2;

    /// <summary>The complex numbers that the first cache holds.</summary>
    public int InnerCachePoints => target.Machine.InnerCacheBytes / (2 * target.ScalarBytes);

    /// <summary>The complex numbers that the second cache holds.</summary>
    public int OuterCachePoints => target.Machine.OuterCacheBytes / (2 * target.ScalarBytes);

    /// <summary>
    /// The lists of radices that are worth weighing.
    /// How much crowded cache sets cost depends on the processor, so a judge gets the best under other assumptions too.
    /// </summary>
    public List<int[]> RadicesFor(int size, long pitch, int rows = 1)
    {
        var question = new RadixQuestion(size, pitch, rows);
        if (knownRadices.TryGetValue(question, out var known))
            return known;
        var lists = knownRadices[question] = Radices.Best(size, RadixBreadth, rows, pitch);
        if (breadth == 1 || size * pitch * rows <= InnerCachePoints)
            return lists;
        var others = Radices.Best(size, breadth, rows, pitch, Uncrowded.EveryPass);
        others.AddRange(Radices.Best(size, (breadth + 1) / 2, rows, pitch, Uncrowded.NoPass));
        foreach (int[] radices in others)
        {
            if (!lists.Exists(known => known.AsSpan().SequenceEqual(radices)))
                lists.Add(radices);
        }
        return lists;
    }

    /// <summary>What some of the rules propose for a subject, for a rule that builds on their proposals.</summary>
    public List<Rewriting> ProposalsFor(Formula subject, Site site, Func<Rule, bool> isAsked)
    {
        var proposals = new List<Rewriting>();
        foreach (var rule in rules)
        {
            if (isAsked(rule))
                proposals.AddRange(rule.Propose(subject, site, this));
        }
        return proposals;
    }

    private sealed record RadixQuestion(int Size, long Pitch, int Rows);
}
