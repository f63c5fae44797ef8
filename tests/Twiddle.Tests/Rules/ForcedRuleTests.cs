using System.Text.RegularExpressions;
using Twiddle.Formulas;
using Twiddle.Rules.Written;

namespace Twiddle.Tests;

/// <summary>A user's rule as the algorithm.</summary>
public sealed class ForcedRuleTests
{
    private static readonly RuleSet Lee = RuleSet.Load(Repository.PathOf("samples/lee.rules"));

    [Theory]
    [InlineData("lee", 32, 1)]
    [InlineData("lee", 160, 5)]
    [InlineData("lee-inverse", 24, 3)]
    public void LeesRuleGoesDownToAnOddLength(string rule, int length, int odd)
    {
        var plan = Dct.Plan<double>(length, DctType.II, new() { Rules = Lee, Algorithm = rule });
        double[] input = Vectors.Reals(length, seed: 1), output = new double[length], back = new double[length];
        plan.Forward(input, output);
        plan.Inverse(output, back);
        var dct = new Trigonometric(isSine: false, type: 2, length);
        Vectors.AssertClose(dct.Evaluate(input.Widen()), output.Widen(), 1e-13);
        Vectors.AssertClose(input.Widen(), back.Widen(), 1e-13);

        var subject = rule == "lee" ? dct : new Trigonometric(isSine: false, type: 3, length);
        Assert.All(ForcedRule.TransformsIn(Lee.Force(rule, subject).Formula), left =>
            Assert.Equal(left is Dft ? 2 : odd, left.Size));
        Assert.Equal(rule == "lee", plan.ToString().Contains("1/(w("));
    }

    /// <summary>Lee gives 3n/2 · log n - n + 1 additions.</summary>
    [Fact]
    public void ExportedCodeHasLeesAdditions()
    {
        var options = new EmitOptions { Transform = EmitTransform.Dct, Rules = Lee, Algorithm = "lee" };
        Assert.Contains("Operations: 209 real additions", SourceCode.Emit<double>(32, SourceLanguage.C, options));
    }

    [Fact]
    public void ARuleForTheDftIsUsedInsideTheKernelsToo()
    {
        var derivation = Algorithms.DeriveWith(RuleSet.Parse(RulesFileTests.Example), "halving", 256);
        Assert.All(ForcedRule.TransformsIn(derivation.Formula), left => Assert.Equal(2, left.Size));
        Assert.Equal(4, Regex.Count(derivation.Formula.ToString(), "kernel"));
    }

    [Fact]
    public void ARuleThatFitsNeitherDirectionIsRefused()
    {
        var options = new PlanOptions { Rules = Lee, Algorithm = "lee" };
        Assert.Contains("apply to dct(2,15)", Refusal(() => Dct.Plan<double>(15, DctType.II, options)));
        Assert.Contains("apply to F(16)", Refusal(() => Fft.Plan<double>(16, options)));
        static string Refusal(Action plan) => Assert.Throws<ArgumentException>(plan).Message;
    }
}
