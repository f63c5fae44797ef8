using Twiddle.Formulas;
using Twiddle.Machines;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Tests;

[Trait("Speed", "Quick")]
public sealed class DerivationTests
{
    [Theory]
    [InlineData("auto", 1, 16, 37, 67, 360, 1019, 4096, 3 * 1009, 67 * 66, 67 * 67, 48000, 65537, 1 << 17, 1 << 21)]
    [InlineData("cooley-tukey", 2, 31, 24, 134)]
    [InlineData("gentleman-sande", 24)]
    [InlineData("pease", 24)]
    [InlineData("korn-lambiotte", 24)]
    [InlineData("stockham", 31, 24, 4096)]
    [InlineData("stockham-variant", 24)]
    [InlineData("four-step", 16, 1 << 14)]
    [InlineData("six-step", 360)]
    [InlineData("split-radix", 4, 64, 256, 1024)]
    [InlineData("good-thomas", 6, 30, 134, 1008)]
    [InlineData("rader", 5, 1009)]
    [InlineData("bluestein", 100)]
    [InlineData("split-nesting", 7, 31)]
    [InlineData("winograd", 15, 360)]
    public void TheStepsLeadToTheFormulaThatRuns(string name, params int[] lengths) => Assert.All(lengths, length =>
    {
        var derivation = Algorithms.Derive(name, length);
        AssertTrue(Notation.F(length), derivation);
        Assert.All(derivation.ListKernelSteps(), step => Assert.Contains(step.To, step.From.Rewrite(step.Rule)));
        Assert.Equal(Fft.Plan<double>(length, new() { Algorithm = name }).Formula, derivation.Formula);
    });

    [Fact]
    public void ChosenRadicesAreDerivedToo() => AssertTrue(new Dft(16), Algorithms.Derive("stockham", 16, [4, 2, 2]));

    [Theory]
    [InlineData("F(1009)")]
    [InlineData("F(1019)")]
    [InlineData("F(134) (x) I(8)")]
    [InlineData("rdft(67)")]
    [InlineData("irdft(4096)")]
    [InlineData("dct(4,45)")]
    public void APlanForTheShippedKernelsIsDerivedAndCanBeWrittenDown(string text)
    {
        var formula = Formula.Parse(text);
        var choice = Planners.ForShippedKernels(Target.Of<double>()).Finish(new(formula), Site.Alone);
        AssertTrue(formula, new(choice.ListSteps(), choice.Formula));
        Assert.Equal(choice.Formula, Formula.Parse(choice.Formula.ToString()));
    }

    /// <summary>
    /// Each step is a use of its rule, and replacing each From wherever it stands leads from the start to the end.
    /// </summary>
    internal static void AssertTrue(Formula start, Derivation derivation)
    {
        foreach (var step in derivation.Steps)
        {
            // An order-free rule lists its passes without the slices and lanes that it gives them for a machine.
            bool isFitted = RuleBook.All.Any(rule => rule is OrderFreeRule && rule.Name == step.Rule);
            bool isUse = isFitted ? step.From.IsEquivalentTo(step.To) : step.From.Rewrite(step.Rule).Contains(step.To);
            Assert.True(isUse, step.ToString());
            var next = start.Map(node => node.Equals(step.From) ? step.To : node);
            Assert.NotEqual(start, next);
            start = next;
        }
        Assert.Equal(derivation.Formula, start);
    }
}
