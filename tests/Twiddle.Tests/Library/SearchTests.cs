using System.Numerics;
using Twiddle.Formulas;
using Twiddle.Machines;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Tests;

public class SearchTests
{
    /// <summary>
    /// Which candidate wins depends on the machine, so all are tested. Tiny caches bring out those meant for long
    /// transforms.
    /// </summary>
    [Theory]
    [InlineData("F(2048)", 1, 1)]
    [InlineData("F(3600)", 1, 1)]
    [InlineData("F(120)", 2, 37)]
    [InlineData("F(257)", 1, 1)]
    [InlineData("F(402)", 1, 3)]
    [InlineData("rdft(4096)", 1, 1)]
    [InlineData("irdft(2400)", 1, 1)]
    [InlineData("rdft(1155)", 2, 1)]
    [InlineData("irdft(225)", 1, 20)]
    [InlineData("dct(2,135)", 1, 1)]
    public void EveryCandidateIsRight(string text, int outer, int inner)
    {
        var (transform, site) = ((Transform)Formula.Parse(text), new Site(outer, inner));
        var tinyCaches = Machine.Host with { InnerCacheBytes = 2 << 10, OuterCacheBytes = 16 << 10 };
        var engine = new Engine(Target.Of<double>(tinyCaches));
        var input = Vectors.Random(site.Surround(transform).Columns, 1);
        var expected = site.Surround(transform).Evaluate(input);
        var problem = new Problem([1], new() { Effort = Effort.Exhaustive }, engine.Target);
        var proposals = Planners.For(problem).Proposals(transform, site);
        Assert.True(proposals.Count > 1);
        foreach (var choice in proposals.Select(proposal => new Planner(engine.Target).Finish(proposal, site)))
        {
            var formula = site.Surround(choice.Formula);
            Assert.Equal(formula, Formula.Parse(formula.ToString()));
            Assert.DoesNotContain("parallel", formula.ToString(), StringComparison.Ordinal);
            Vectors.AssertClose(expected, engine.Run(engine.Compile(formula), input, formula.Rows), 1e-14, formula);
            DerivationTests.AssertTrue(transform, new(choice.ListSteps(), choice.Formula));
        }
    }

    /// <summary>
    /// The new rule takes the place of Rader's. It wins at 257 points, as Bluestein's algorithm does twice the work.
    /// </summary>
    [Theory]
    [InlineData(Effort.Estimate)]
    [InlineData(Effort.Measure)]
    [InlineData(Effort.Exhaustive)]
    public void OneMoreLineInTheListAddsARuleThatEveryEffortWeighs(Effort effort)
    {
        Rule[] others = [.. RuleBook.Planned.Where(rule => rule is not Rader)];
        var options = new PlanOptions { Effort = effort, TimeLimit = TimeSpan.Zero, PlannedRules = others };
        Assert.DoesNotContain("rader", Fft.Plan<double>(257, options).ToString());
        var plan = Fft.Plan<double>(257, options with { PlannedRules = [.. others, new NewRule()] });
        Assert.Contains("rader", plan.ToString());
        AssertIsDft(plan);
    }

    [Fact]
    public void ARuleThatNeverShrinksItsTransformCannotHangThePlanner() =>
        AssertIsDft(Fft.Plan<double>(96, new() { PlannedRules = [.. RuleBook.Planned, new EndlessRule()] }));

    [Theory]
    [InlineData(720)]
    [InlineData(4 * 67)]
    public void AnOrderFreePlanIsSearchedAndRemembered(int n)
    {
        var (wisdom, timed) = (new Wisdom(), 0);
        var options = new PlanOptions
        {
            Effort = Effort.Exhaustive,
            Wisdom = wisdom,
            Progress = new Watcher(_ => timed++),
            TimeLimit = TimeSpan.FromSeconds(1),
        };
        var first = Fft.PlanOrderFree<double>(n, options);
        Assert.Equal(1, wisdom.Count);
        Assert.True(timed > 0);
        timed = 0;
        var second = Fft.PlanOrderFree<double>(n, options);
        Assert.Equal((first.Formula, 0), (second.Formula, timed));

        var input = Vectors.Random(n, 1);
        var (bins, data) = (Definitions.Dft(input), input.ToArray());
        second.Forward(data);
        Complex[] bySlot = [.. Enumerable.Range(0, n).Select(slot => bins[second.FrequencyAt(slot)])];
        Vectors.AssertClose(bySlot, data, 1e-15, second);
        second.Inverse(data);
        Vectors.AssertClose(input, data, 1.5e-15, second.InverseFormula);
    }

    [Fact]
    public void EveryRealLengthHasARightPlan()
    {
        for (int n = 1; n <= 270; n++)
        {
            var (samples, bins, back) = (Vectors.Reals(n, n), new Complex[n / 2 + 1], new double[n]);
            var plan = Fft.PlanReal<double>(n);
            plan.Forward(samples, bins);
            Vectors.AssertClose(Definitions.Dft(samples.Widen())[..bins.Length], bins, 1e-15, plan);
            plan.Inverse(bins, back);
            Vectors.AssertClose(samples.Widen(), back.Widen(), 1.5e-15, plan.InverseFormula);
        }
    }

    [Theory]
    [InlineData(Effort.Measure, 1009)]
    [InlineData(Effort.Exhaustive, 96)]
    public void ASearchReportsItsCandidatesAndGivesARightPlan(Effort effort, int n)
    {
        var steps = new List<SearchProgress>();
        var plan = Fft.Plan<double>(n, new() { Effort = effort, Progress = new Watcher(steps.Add) });
        Assert.True(steps.Count > 1);
        Assert.Equal(Enumerable.Range(1, steps.Count), steps.Select(step => step.Timed));
        AssertIsDft(plan);
    }

    [Fact]
    public void ASearchWithNoTimeTimesNothing()
    {
        int timed = 0;
        PlanOptions options =
            new() { Effort = Effort.Exhaustive, TimeLimit = TimeSpan.Zero, Progress = new Watcher(_ => timed++) };
        AssertIsDft(Fft.Plan<double>(4096, options));
        Assert.Equal(0, timed);
    }

    [Fact]
    public void ASearchStopsWhenItIsCancelled()
    {
        using var source = new CancellationTokenSource();
        var wisdom = new Wisdom();
        var options = new PlanOptions
        {
            Effort = Effort.Measure,
            CancellationToken = source.Token,
            Progress = new Watcher(_ => source.Cancel()),
            Wisdom = wisdom,
        };
        Assert.Throws<OperationCanceledException>(() => Fft.Plan<double>(4096, options));
        Assert.Equal(0, wisdom.Count);
    }

    [Fact]
    public void APlanRunsTheFormulaThatItPrints()
    {
        var plan = Fft.Plan<double>([12, 210], new() { Normalization = Normalization.Ortho });
        var input = Vectors.Random(2520, 1);
        Complex[] direct = new Complex[2520], printed = new Complex[2520];
        plan.Forward(input, direct);
        Formula.Parse(plan.ToString()).Compile<double>().Apply(input, printed);
        Assert.Equal(direct, printed);
    }

    [Fact]
    public void APlanTakesAnAlgorithmOrAFormula()
    {
        var own = Formula.Parse("(F(2) ⊗ I(4)) * T(8,4) * (I(2) ⊗ F(4)) * L(8,2)");
        Assert.Equal(own, Fft.Plan<double>(8, new() { Formula = own }).Formula);
        var plan = Fft.Plan<double>(101, new() { Algorithm = "bluestein" });
        Assert.Contains("chirp(101)", plan.ToString(), StringComparison.Ordinal);
        AssertIsDft(plan);
        var (samples, bins) = (Vectors.Reals(13, 1), new Complex[7]);
        Fft.PlanReal<double>(13, new() { Algorithm = "rader" }).Forward(samples, bins);
        Vectors.AssertClose(Definitions.Dft(samples.Widen())[..7], bins, 1e-15);
    }

    internal static void AssertIsDft(FftPlan<double> plan)
    {
        var data = Vectors.Random(plan.Length, 2);
        var expected = Definitions.Dft(data);
        plan.Forward(data);
        Vectors.AssertClose(expected, data, 1e-15, plan);
    }

    private sealed class NewRule : BreakdownRule
    {
        public override string Name => "new";

        public override IEnumerable<Formula> Expand(Dft dft) => dft.Size == 257 ? [Rader.Of(257)] : [];
    }

    private sealed class EndlessRule : BreakdownRule
    {
        public override string Name => "endless";

        public override IEnumerable<Formula> Expand(Dft dft) => [Bluestein.Of(dft.Size, 2 * dft.Size)];
    }

    internal sealed class Watcher(Action<SearchProgress> report) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => report(value);
    }
}
