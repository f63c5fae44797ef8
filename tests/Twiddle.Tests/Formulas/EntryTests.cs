using System.Numerics;

namespace Twiddle.Tests;

/// <summary>Entries that divide by a sum, or have a cosine or a sine.</summary>
[Trait("Speed", "Quick")]
public sealed class EntryTests
{
    public static TheoryData<string, double, double> Values => new()
    {
        { "1/(1 + i)", 0.5, -0.5 },
        { "(2 + i)/(1 - 3i)", -0.1, 0.7 },
        { "1/(1 + sqrt(2))", Math.Sqrt(2) - 1, 0 },
        { "(1 + sqrt(5))^-2", 1 / Math.Pow(1 + Math.Sqrt(5), 2), 0 },
        { "1/(1 + 1/(1 + sqrt(3))) - 1/(2 + i)", 1 / (1 + 1 / (1 + Math.Sqrt(3))) - 0.4, 0.2 },
        { "cos(pi/7)", Math.Cos(Math.PI / 7), 0 },
        { "sin(-3*π/11)", Math.Sin(-3 * Math.PI / 11), 0 },
        { "sin((5 + 1/2)*pi/9)/cos(pi*0.3)", Math.Sin(5.5 * Math.PI / 9) / Math.Cos(0.3 * Math.PI), 0 },
        { "i/sin(pi/2^30)", 0, 1 / Math.Sin(Math.PI / (1 << 30)) },
        { "cos(0*pi) + sin(pi)", 1, 0 },
    };

    [Theory]
    [MemberData(nameof(Values))]
    public void AnEntryHasItsValueAndSurvivesPrinting(string entry, double real, double imaginary)
    {
        var formula = Formula.Parse($"diag({entry})");
        var value = formula.Evaluate([Complex.One])[0];
        Vectors.AssertClose([new(real, imaginary)], [value], 1e-15);
        Assert.Equal((real == 0, imaginary == 0), (value.Real == 0, value.Imaginary == 0));
        Assert.Equal(formula, Formula.Parse(formula.ToString()));
    }

    [Theory]
    [InlineData(true, "1/(1 + sqrt(2))", "sqrt(2) - 1")]
    [InlineData(true, "cos(pi/5)", "(1 + sqrt(5))/4")]
    [InlineData(true, "1/cos(pi/7)^2", "1 + (sin(pi/7)/cos(pi/7))^2")]
    [InlineData(false, "1/(1 + sqrt(2))", "sqrt(2) - 1 + 1e-40")]
    [InlineData(false, "1/(2 + w(7,1))", "1/(2 + w(7,6))")]
    public void QuotientsAreComparedExactly(bool areEqual, string left, string right)
    {
        var verdict = Formula.Parse($"scale(2,{left})").Verify(Formula.Parse($"scale(2,{right})"));
        Assert.Equal((areEqual, true), (verdict.IsEquivalent, verdict.IsExact));
    }

    [Fact]
    public void AQuotientIsConjugatedAboveAndBelow() => Assert.True(
        Formula.Parse("conj(diag(i/(2 + w(7,1))))").IsEquivalentTo(Formula.Parse("diag(-i/(2 + w(7,6)))")));

    [Fact]
    public void ADiagonalMayBeALoop() =>
        Assert.Equal(Formula.Parse("diag(1, 1/4, 1/9)"), Formula.Parse("diag(k = 1..3, 1/k^2)"));

    [Theory]
    [InlineData("1/(1 + w(3,1) + w(3,2))", "divide by zero")]
    [InlineData("1/(sqrt(2) - 2*cos(pi/4))", "divide by zero")]
    [InlineData("1/cos(pi/2)", "divide by zero")]
    [InlineData("cos(1)", "pi as one factor")]
    [InlineData("cos(8,1)", "pi as one factor")]
    [InlineData("cos(pi*pi)", "pi as one factor")]
    [InlineData("cos(pi/2 + 1)", "pi as one factor")]
    [InlineData("sin(sqrt(2)*pi)", "times a fraction")]
    [InlineData("sin(pi/2^50)", "limit")]
    [InlineData("k = 1..0, k", "at least 1")]
    [InlineData("k = 1..2^40, k", "limit")]
    public void AnEntryWithNoValueIsRefused(string entry, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormulaFormatException>(() => Formula.Parse($"diag({entry})")).Message);
}
