using Twiddle.Lowering;
using Twiddle.Rules;
using Twiddle.Rules.Real;

namespace Twiddle.Planning;

/// <summary>
/// Finds the formula for a request:
/// the one that the options name, or one from wisdom, from timing or from the cost model.
/// </summary>
internal static class Search
{
    /// <summary>Below this many bytes, waking another thread takes longer than it saves.</summary>
    private const int SmallestShared = 512 << 10;

    /// <summary>
    /// From this many bytes on, a plan must be able to run in place without a second array, if its length allows that.
    /// </summary>
    private const int SmallestWithoutCopy = 8 << 20;

    /// <summary>
    /// How far one output of two accurate algorithms can differ in double, with a margin of about five.
    /// </summary>
    private const double Rounding = 3e-14;

    /// <summary>How much coarser a float is than a double.</summary>
    private const int SingleOverDouble = 1 << 29;

    /// <summary>
    /// How far a user's own formula may be from the DFT. Some algorithms that are worth studying lose many digits.
    /// </summary>
    private const double LoosestAlgorithm = 1e-7;

    /// <summary>
    /// The stride that stands for every stride above 1. What counts is that neighbours no longer share a vector,
    /// and the true stride would make the arrays of a timed search as large as the caller's.
    /// </summary>
    private const int SpreadStride = 2;

    /// <summary>The formula, shared among the threads that it can use.</summary>
    public static Formula Find(Request request, Problem problem) => Shared(FindSerial(request, problem), problem);

    /// <summary>The formula as it is filed in wisdom, which says nothing of threads.</summary>
    public static Formula FindSerial(Request request, Problem problem)
    {
        var options = problem.Options;
        options.CancellationToken.ThrowIfCancellationRequested();
        return options.PrescribesAlgorithm ? Prescribed(request, problem) : Fastest(request, problem);
    }

    public static Formula Shared(Formula formula, Problem problem) =>
        Notation.Shared(formula, ThreadsFor(formula, problem));

    /// <summary>Where a request stands as a whole.</summary>
    public static Site SiteOf(Request request, Problem problem) => SiteOf(request.Formula, problem.Target) with
    {
        Stride = IsSpread(problem.Options) ? SpreadStride : 1,
        Threads = ThreadsFor(request.Formula, problem),
        IsOrderFree = request.IsOrderFree,
    };

    /// <summary>Where a formula stands in a plan with no options.</summary>
    public static Site SiteOf(Formula formula, Target target) =>
        Site.Alone with { IsInPlace = formula is Dft && BytesOf(formula, target) >= SmallestWithoutCopy };

    private static bool IsSpread(PlanOptions options) =>
        options.InputStrides?[^1] is > 1 or < -1 || options.OutputStrides?[^1] is > 1 or < -1;

    private static long BytesOf(Formula formula, Target target) =>
        2L * target.ScalarBytes * Math.Max(formula.Rows, formula.Columns);

    private static int ThreadsFor(Formula formula, Problem problem) =>
        BytesOf(formula, problem.Target) < SmallestShared ? 1 : problem.Options.Threads;

    private static Formula Fastest(Request request, Problem problem)
    {
        var options = problem.Options;
        var site = SiteOf(request, problem);

        // Wisdom is checked in double whatever its precision, so that a small edit cannot hide in the rounding.
        bool IsRight(Formula formula) => request.DistanceTo(formula, Target.Of<double>()) <= Rounding;
        if (options.Wisdom?.Find(request.Kind, problem, site.Threads, IsRight) is { } remembered)
            return remembered;

        var winner = Planners.For(problem).Fit(request.Formula, site);
        if (options.Effort == Effort.Estimate || problem.IsPrebuilt)
            return winner;

        // The comparison is false for a distance that is not a number.
        double tolerance = Rounding * (problem.Target.IsSingle ? SingleOverDouble : 1);
        bool isAccurate = request.DistanceTo(winner, problem.Target) <= tolerance;
        if (!isAccurate)
        {
            throw new InvalidOperationException(
                $"The search found a formula that does not compute {request.Formula}: {winner}");
        }
        options.Wisdom?.Add(request.Kind, problem, site.Threads, winner);
        return winner;
    }

    /// <summary>
    /// Real transforms come down to DFTs of their full length, so that the user's choice is what runs.
    /// </summary>
    private static Formula Prescribed(Request request, Problem problem)
    {
        string algorithm = problem.Options.Algorithm ?? NamedAlgorithms.Automatic;
        var own = problem.Options.Formula;
        var rules = problem.Options.Rules;

        // An unknown name is refused even where there is no DFT to use it for.
        if (algorithm != NamedAlgorithms.Automatic && rules?.Has(algorithm) != true)
            _ = NamedAlgorithms.Find(algorithm);

        bool isUsed = false;
        Formula Expand(Formula formula) => formula.Map(node =>
        {
            isUsed |= node is Dft && node.Rows == own?.Rows;
            return node switch
            {
                Dft when node.Rows == own?.Rows => own,
                Dft when rules?.Has(algorithm) == true => rules.Force(algorithm, node).Formula,
                Dft => NamedAlgorithms.Derive(algorithm, node.Rows),
                RealDft or InverseRealDft => Expand(RealByComplex.Of((Transform)node)),
                Transform transform => Expand(ByFourier.Of(transform).First()),
                _ => node,
            };
        });

        var expanded = rules?.IsForRealData(algorithm) == true
            ? rules.ForceInPlan(algorithm, request.Formula)
            : Expand(request.Formula);
        if (own is not null)
            CheckOwn(own, isUsed || (own.Rows == 1 && problem.Shape.Contains(1)));
        return new Planner(problem.Target, rules: RuleSet.After(RuleBook.Planned, rules)).Complete(expanded);
    }

    private static void CheckOwn(Formula own, bool isUsed)
    {
        if (!isUsed)
        {
            throw new ArgumentException(
                $"The Formula option has {own.Rows} rows, but no DFT of that length is in this plan.");
        }
        var dft = new Request(Kind: "", F(own.Rows), Arrangement.Interleaved, Arrangement.Interleaved);
        bool isDft = dft.DistanceTo(own, Target.Of<double>()) <= LoosestAlgorithm;
        if (!isDft)
            throw new ArgumentException($"The Formula option is not the DFT of {own.Rows} points.");
    }
}
