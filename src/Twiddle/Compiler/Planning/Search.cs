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

    /// <summary>A DFT that may be needed only once runs in place from this many times the second cache on.</summary>
    private const int CachesOfLeanOneOff = 2;

    /// <summary>From this many bytes on, a convolution may have no second array, nor a table as large as one.</summary>
    private const int SmallestLeanConvolution = 64 << 20;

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

    /// <summary>
    /// A formula from outside may have vectors this many times as long as the transform's, and a few points more.
    /// </summary>
    private const double MostGrowth = 64, SparePoints = 1 << 16;

    /// <summary>The formula for a request's outline, as it is filed in wisdom, which says nothing of threads.</summary>
    public static Formula Find(Request request)
    {
        var problem = request.Problem;
        problem.Options.CancellationToken.ThrowIfCancellationRequested();
        string word = request.Kind.WordInWisdom(request);
        lock (problem.Found)
        {
            if (!problem.Found.TryGetValue(word, out var formula))
                formula = problem.Options.PrescribesAlgorithm ? Prescribed(request) : Fastest(request);
            return problem.Found[word] = formula;
        }
    }

    public static int ThreadsFor(Formula formula, Problem problem) =>
        BytesOf(formula, problem.Target) < SmallestShared ? 1 : problem.Options.Threads;

    /// <summary>Where a request's outline stands as a whole.</summary>
    public static Site SiteOf(Request request, Formula outline) => request.Kind.Place(
        SiteOf(outline, request.Problem.Target, request.Problem.IsOneOff) with
        {
            Stride = IsSpread(request.Problem.Options) ? SpreadStride : 1,
            Threads = ThreadsFor(outline, request.Problem),
        },
        outline,
        request.Problem.Target);

    /// <summary>Where a formula stands in a plan with no options.</summary>
    public static Site SiteOf(Formula formula, Target target, bool isOneOff = false)
    {
        int smallest = formula is ConvolutionTransform ? SmallestLeanConvolution : SmallestWithoutCopy;

        // Sweeps in place have short tables and little scratch, which a one-off would have to fill and to map.
        if (isOneOff && formula is Dft)
            smallest = Math.Min(smallest, CachesOfLeanOneOff * target.Machine.OuterCacheBytes);
        return Site.Alone with { IsInPlace = BytesOf(formula, target) >= smallest };
    }

    private static bool IsSpread(PlanOptions options) =>
        options.InputStrides?[^1] is > 1 or < -1 || options.OutputStrides?[^1] is > 1 or < -1;

    private static long BytesOf(Formula formula, Target target) =>
        2L * target.ScalarBytes * Math.Max(formula.Rows, formula.Columns);

    private static Formula Fastest(Request request)
    {
        var problem = request.Problem;
        var options = problem.Options;
        var outline = request.Outline;
        var site = SiteOf(request, outline);
        DataLayout input = new(request.Source.Layout.Arrangement), output = new(request.Result.Layout.Arrangement);
        double DistanceTo(Formula other, Target target) => Distance(outline, other, input, output, target);

        // Wisdom is checked in double whatever its precision, so that a small edit cannot hide in the rounding.
        bool IsRight(Formula formula) => DistanceTo(formula, Target.Of<double>()) <= Rounding;
        if (options.Wisdom?.Find(request, site.Threads, IsRight) is { } remembered)
            return remembered;

        var winner = Planners.For(problem).Fit(outline, site);
        if (options.Effort == Effort.Estimate || KeptCode.StartsShipped(problem.Target, problem.IsOneOff))
            return winner;

        // The comparison is false for a distance that is not a number.
        double tolerance = Rounding * (problem.Target.IsSingle ? SingleOverDouble : 1);
        bool isAccurate = DistanceTo(winner, problem.Target) <= tolerance;
        if (!isAccurate)
            throw new InvalidOperationException($"The search found a formula that is not {outline}: {winner}");
        options.Wisdom?.Add(request, site.Threads, winner);
        return winner;
    }

    /// <summary>
    /// How far a formula's output is from that of the default plan for an outline, on a random input, relative to the
    /// size of that output.
    /// </summary>
    private static double Distance(Formula outline, Formula other, DataLayout input, DataLayout output, Target target)
    {
        double widestAllowed = MostGrowth * Math.Max(outline.Rows, outline.Columns) + SparePoints;
        if (other.Rows != outline.Rows || other.Columns != outline.Columns || Lowerer.Widest(other) > widestAllowed)
            return double.PositiveInfinity;
        var usual = new Planner(target).Fit(outline, Site.Alone);
        var known = Compiler.Compile(TrialArrays.WithOperands(usual), target, input, output);
        var tried = Compiler.Compile(TrialArrays.WithOperands(other), target, input, output);
        return new TrialArrays(outline, input, output, target).Difference(tried, known);
    }

    /// <summary>
    /// Real transforms come down to DFTs of their full length, so that the user's choice is what runs.
    /// </summary>
    private static Formula Prescribed(Request request)
    {
        var problem = request.Problem;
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
            ? rules.ForceInPlan(algorithm, request.Outline)
            : Expand(request.Outline);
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
        var layout = DataLayout.Complex;
        bool isDft = Distance(F(own.Rows), own, layout, layout, Target.Of<double>()) <= LoosestAlgorithm;
        if (!isDft)
            throw new ArgumentException($"The Formula option is not the DFT of {own.Rows} points.");
    }
}
