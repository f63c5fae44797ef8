using System.Numerics;
using System.Text;
using Twiddle.Rules;

namespace Twiddle.Tests;

public sealed class RulesFileTests
{
    internal const string Example = """
        # A comment.
        define butterflies(h) = F(2) (x) I(h)
        rule halving: F(2*h) = L(2*h,h) * (F(h) (+) (F(h) * roots(h,2*h,0,1))) * butterflies(h)
        rule coprime: F(r*s) = crt(r,s)' * (F(r) (x) F(s)) * good(r,s) where gcd(r,s) = 1
        """;

    /// <summary>True but for the length 5003, which is too long to be checked when the file is read.</summary>
    private const string Treacherous = """
        define wrong(5003) = I(5003)
        define wrong(n) = F(n)'
        rule treacherous: F(n) = wrong(n)
        """;

    private static readonly RuleSet Rules = RuleSet.Parse(Example);

    private static readonly Lazy<RuleSet> Papers = new(() => RuleSet.Load(Repository.PathOf("samples/papers.rules")));

    [Fact]
    public void ThePapersTheoremsAreTrue()
    {
        Assert.Equal(22, Papers.Value.RuleNames.Count);
        Assert.All(Papers.Value.Evidence, rule =>
        {
            bool hasMatrices = rule.Name is "equation-16" or [.., '-', '1' or '2' or (>= '5' and <= '8')];
            Assert.True(rule is { IsExact: true, Cases: >= 90 }, rule.ToString());
            Assert.True(rule.Largest > (hasMatrices ? 20 : 1000), rule.ToString());
        });
    }

    [Theory]
    [InlineData("in-place", "cooley-tukey")]
    [InlineData("order-afterwards", "gentleman-sande")]
    [InlineData("stockham-autosort", "stockham")]
    [InlineData("swarztrauber", "stockham-variant")]
    [InlineData("long-vectors", "korn-lambiotte")]
    [InlineData("shuffles", "pease")]
    public void APapersTheoremRunsAndCountsAsTheBuiltInOne(string name, string builtIn)
    {
        var plan = Fft.Plan<double>(128, new() { Rules = Papers.Value, Algorithm = name });
        AssertIsDft(plan);
        Assert.Equal(Algorithms.Derive(builtIn, 128).Formula.CountOperations(), plan.Formula.CountOperations());
    }

    [Theory]
    [InlineData("F(2*h+1) = F(2*h+1)'", "F(7)", "F(7)'")]
    [InlineData("F(2*h+1) = F(2*h+1)'", "F(8)")]
    [InlineData(
        "F(n) = (F(2) ⊗ I(n/2)) * T(n,n/2) * (I(2) ⊗ F(n/2)) * L(n,2)", "F(3) ⊕ F(4)",
        "F(3) ⊕ ((F(2) ⊗ I(2)) * T(4,2) * (I(2) ⊗ F(2)) * L(4,2))")]
    [InlineData(
        "F(r*s) = crt(r,s)' * (F(r) ⊗ F(s)) * good(r,s) where gcd(r,s) = 1", "F(6)",
        "crt(2,3)' * (F(2) ⊗ F(3)) * good(2,3)", "crt(3,2)' * (F(3) ⊗ F(2)) * good(3,2)")]
    [InlineData("F(r^k) = strips(F(r^k), k) where 1 < k < 6", "F(64)", "strips(F(64), 3)", "strips(F(64), 2)")]
    [InlineData("F(n) = strips(F(n), m) where m = 2^k and m >= n, m < 2*n", "F(100)", "strips(F(100), 128)")]
    [InlineData("I(a+b) = I(a) ⊕ scale(b,1)", "I(3)", "I(1) ⊕ scale(2,1)", "I(2) ⊕ scale(1,1)")]
    [InlineData(
        "L(n,s) * L(n,t) = L(n,s*t) where mod(n,s*t) = 0", "F(8) * L(8,2) * L(8,2) * J(8)", "F(8) * L(8,4) * J(8)")]
    [InlineData("conj(F(n)) = (I(1) ⊕ J(n-1)) * F(n) where n > 1", "conj(F(5))", "(I(1) ⊕ J(4)) * F(5)")]
    [InlineData("good(r,s)' = good(r,s)' * scale(r*s,1)", "good(2,3)'", "good(2,3)' * scale(6,1)")]
    [InlineData("tensor(i = 1..k, J(2)) = J(2^k)", "J(2) ⊗ J(2) ⊗ J(2)", "J(8)")]
    [InlineData("dst(2,n) = J(n) * dct(2,n) * roots(n,2,0,1)", "dst(2,6)", "J(6) * dct(2,6) * roots(6,2,0,1)")]
    [InlineData("F(n) = F(n)' where n >= 2^15", "F(40000)", "F(40000)'")]
    public void ARuleGivesEachOfItsUses(string rule, string subject, params string[] results)
    {
        var rules = RuleSet.Parse($"rule mine: {rule}");
        Assert.Equal(results.Select(Formula.Parse), Formula.Parse(subject).Rewrite("mine", rules));
    }

    [Theory]
    [InlineData("F(2*h) = L(2*h,2) * (F(h) (+) (F(h) * roots(h,2*h,0,1))) * (F(2) (x) I(h))", "false for h = 3")]
    [InlineData("F(r*s) = (F(r) (x) I(s)) * T(r*s,r) * (I(r) (x) F(s)) * L(r*s,r)", "false for r = 2, s = 3")]
    [InlineData("F(r*s) = crt(r,s)' * (F(r) (x) F(s)) * good(r,s)", "fails for r = 2, s = 2")]
    [InlineData("F(n) = conj(F(n))", "false for n = 3")]
    [InlineData("F(n) = F(n) * scale(n, 1 + quotient(n,777)/10^30)", "false for n = 777")]
    [InlineData("dct(2,n) = dct(3,n)", "false for n = 1")]
    public void AFalseRuleIsRefusedWithItsSmallestCounterexample(string rule, string counterexample)
    {
        var failure = Assert.Throws<FormulaFormatException>(() => RuleSet.Parse($"# First.\nrule mine: {rule}"));
        Assert.Contains(counterexample, failure.Message);
        Assert.Equal((2, FaultKind.FalseRule), (failure.Line, failure.Kind));
    }

    [Theory]
    [InlineData("F(2) = F(2)", 1, 1, "'define' or 'rule'")]
    [InlineData("rule a F(2) = F(2)", 1, 8, "':'")]
    [InlineData("\nrule a: F(n) = F(m)", 2, 18, "'m' has no value")]
    [InlineData("rule a: F(n) = F(n) where n", 1, 28, "comparison")]
    [InlineData("rule a: F(2) = F(2)\r\nrule a: F(3) = F(3)", 2, 6, "already")]
    [InlineData("rule stockham: F(2) = F(2)", 1, 6, "built in")]
    [InlineData("rule a: F(n) = F(n) where n < 0", 1, 6, "cannot be checked")]
    [InlineData("rule a: L(4,3) = I(4)", 1, 9, "does not divide")]
    [InlineData("rule a: F(4) = F(4) * F(3)", 1, 21, "takes 4 values")]
    [InlineData("define F(n) = I(n)", 1, 8, "built in")]
    [InlineData("define a(n) = I(m)", 1, 17, "not a parameter")]
    [InlineData("define a(n,n) = I(n)", 1, 12, "new name")]
    [InlineData("define a(n) = I(n)\rdefine a(1) = I(1)", 2, 8, "already defined")]
    [InlineData("define a = b(1,2)\ndefine b(n) = I(n)", 1, 12, "takes 1")]
    [InlineData("define a(n) = b(n)\ndefine b(n) = I(2) * a(n)", 1, 8, "never ends")]
    [InlineData("define a(0) = I(1)\ndefine a(n) = a(n+1)\nrule b: F(n) = a(n)", 2, 15, "limit of 100 levels")]
    [InlineData(
        "define a(0) = I(2)\ndefine a(k) = a(k-1) * a(k-1)\nrule b: I(2) = a(60)", 1, 10, "limit of 1048576 steps")]
    [InlineData("rule a: I(n) = I(n,2^30) * I(2^30,n)", 1, 6, "too large to verify")]
    public void AFaultyFileIsRefusedWithItsLineAndColumn(string text, int line, int column, string cause)
    {
        var failure = Assert.Throws<FormulaFormatException>(() => RuleSet.Parse(text));
        Assert.Contains(cause, failure.Message);
        Assert.StartsWith($"Line {line}, column {column}:", failure.Message);
        Assert.NotEqual(FaultKind.FalseRule, failure.Kind);
    }

    [Fact]
    public void DefinitionsAreExpandedSoThatTheTextNeedsNoFile()
    {
        var rules = RuleSet.Parse("""
            define both = bits(3) (x) two (x) two
            define two = F(2)
            define bits(k) = I(2) where k <= 1
            define bits(k) = (I(2) (x) bits(k-1))
                * L(2^k,2)
            define odd(n) = L(n,2)
            """);
        var formula = Formula.Parse("both", values: null, rules);
        Assert.True(Formula.Parse(formula.ToString()).IsEquivalentTo(Formula.Parse("R(2,2,2) ⊗ F(2) ⊗ F(2)")));

        var failure = Assert.Throws<FormulaFormatException>(() => Formula.Parse("F(3) * odd(3)", values: null, rules));
        Assert.Equal(
            "Column 8: Cannot expand odd(3). Line 6, column 17: The stride 2 does not divide 3.", failure.Message);
    }

    [Fact]
    public void DeepDefinitionsDoNotOverflowASmallStack()
    {
        string body = string.Concat(Enumerable.Repeat("pass(I(1) * ", 45)) + "a(k-1)" + new string(')', 45);
        var rules = RuleSet.Parse($"define a(0) = I(1)\ndefine a(k) = {body}");
        Exception? failure = null;
        void Parse() => failure = Record.Exception(() => Formula.Parse("a(99)", values: null, rules));
        var thread = new Thread(Parse, maxStackSize: 512 << 10);
        thread.Start();
        thread.Join();
        Assert.Contains("limit", Assert.IsType<FormulaFormatException>(failure).Message);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void AFileMayHaveAByteOrderMarkAndAnyLineEnds(string encoding)
    {
        using var folder = new TemporaryFolder();
        const string Text = "# é\r\ndefine a = F(2) ⊗ I(2) # b\rdefine b = a";
        File.WriteAllText(folder.PathOf("a.rules"), Text, Encoding.GetEncoding(encoding));
        var loaded = RuleSet.Load(folder.PathOf("a.rules"));
        Assert.Equal(Formula.Parse("F(2) ⊗ I(2)"), Formula.Parse("b", values: null, loaded));
    }

    [Theory]
    [InlineData("auto", 360, 2 * 67, 4096)]
    [InlineData("halving", 2, 16, 1024, 6 * 67)]
    [InlineData("coprime", 12, 1001 * 4)]
    public void DerivationsStayTrue(string name, params int[] lengths) => Assert.All(lengths, length =>
    {
        var rules = name == "auto" ? Papers.Value : Rules;
        var derivation = Algorithms.DeriveWith(rules, name, length);
        var reached = Formula.Parse($"F({length})");
        foreach (var step in derivation.Steps)
        {
            Assert.Contains(step.To, step.From.Rewrite(step.Rule, rules));
            reached = reached.Map(node => node.Equals(step.From) ? step.To : node);
        }
        var plan = Fft.Plan<double>(length, new() { Rules = rules, Algorithm = name });
        Assert.Equal(derivation.Formula, reached);
        Assert.Equal(derivation.Formula, plan.Formula);
        AssertIsDft(plan);
    });

    [Fact]
    public void ThePlannerTakesAUsersRuleWhereItIsBetter()
    {
        var others = RuleBook.Planned.Where(rule => rule is not (Rader or Bluestein));
        // Without Rader's and Bluestein's algorithms, 257 points have no other way.
        var options = new PlanOptions { PlannedRules = [.. others] };
        Assert.Throws<ArgumentException>(() => Fft.Plan<double>(257, options));
        AssertIsDft(Fft.Plan<double>(257, options with { Rules = Papers.Value }));

        // Against Bluestein's algorithm it has to win.
        options = new() { PlannedRules = [.. RuleBook.Planned.Where(rule => rule is not Rader)] };
        Assert.Contains("chirp", Fft.Plan<double>(257, options).ToString());
        Assert.Contains("raderproduct(257,3)", Fft.Plan<double>(257, options with { Rules = Papers.Value }).ToString());
    }

    [Fact]
    public void WisdomFromAUsersRuleOpensWithoutTheFile()
    {
        using var folder = new TemporaryFolder();
        var options = new PlanOptions
        {
            PlannedRules = [],
            Rules = Rules,
            Effort = Effort.Measure,
            TimeLimit = TimeSpan.Zero,
            Wisdom = new(),
        };
        var tuned = Fft.Plan<double>(15 * 16, options);
        options.Wisdom.Save(folder.PathOf("my.wisdom"));
        var wisdom = Wisdom.Load(folder.PathOf("my.wisdom"));
        Assert.Equal(tuned.Formula, Fft.Plan<double>(15 * 16, new() { Wisdom = wisdom }).Formula);
        Assert.NotEqual(tuned.Formula, Fft.Plan<double>(15 * 16).Formula);
        Assert.Empty(wisdom.Messages);
    }

    [Fact]
    public void EachUseIsChecked()
    {
        var rules = RuleSet.Parse(Treacherous);
        Action[] uses =
        [
            () => Fft.Plan<double>(5003, new() { Rules = rules }),
            () => Fft.Plan<double>([5003, 64], new() { Rules = rules }),
            () => Fft.Plan<double>(5003, new() { Rules = rules, Algorithm = "treacherous" }),
            () => _ = Formula.Parse("F(5003)").Rewrite("treacherous", rules).First(),
        ];
        Assert.All(uses, use => Assert.StartsWith(
            "Line 3, column 6: The rule 'treacherous' is false for", Assert.Throws<ArgumentException>(use).Message));
    }

    [Fact]
    public void RulesThatLeadNowhereDoNotKeepThePlannerFromEnding()
    {
        var rules = RuleSet.Parse("""
            rule again: F(n) = conj(conj(F(n))')
            rule longer: F(n) = I(n,2*n) * L(2*n,2) * F(2*n) * I(2*n,n)
            rule by-rows: F(n) = F(n) * directsum(i = 1..n, scale(1,1)) where n < 40
            """);
        AssertIsDft(Fft.Plan<double>(3 * 67, new() { Rules = rules }));
    }

    private static void AssertIsDft(FftPlan<double> plan)
    {
        var input = Vectors.Random(plan.Length, seed: 1);
        var output = new Complex[plan.Length];
        plan.Forward(input, output);
        Vectors.AssertClose(Formula.Parse($"F({plan.Length})").Evaluate(input), output, 1e-14, plan);
    }
}
