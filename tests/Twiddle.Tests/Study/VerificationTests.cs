using System.Numerics;
using Twiddle.Formulas;
using Twiddle.Rules;
using static Twiddle.Formulas.Notation;

namespace Twiddle.Tests;

[Trait("Speed", "Quick")]
public sealed class VerificationTests
{
    private const string Passes8 = "(F(2) ⊗ I(4)) * T(8,4) * (I(2) ⊗ ((F(2) ⊗ I(2)) * T(4,2) * (I(2) ⊗ F(2))))";

    [Fact]
    public void ARandomFormulaEqualsItsExactMatrixAndNoOther() => RandomFormulas.UpTo(6, depth: 2).Check(150, formula =>
    {
        Scalar[] Unit(int j) => [.. Enumerable.Range(0, formula.Columns).Select(i => (Scalar)(i == j ? 1 : 0))];
        var columns = Enumerable.Range(0, formula.Columns)
            .Select(j => new ExactEvaluator().Apply(formula, Unit(j)))
            .ToArray();
        var matrix = MatrixLiteral.Of(formula.Rows, formula.Columns, (row, column) => columns[column][row]);
        Matrices.AssertSame(formula, matrix, 1e-9);
        Assert.True(formula.Verify(matrix) is { IsEquivalent: true, IsExact: true });

        (int Row, int Column) spoilt = (formula.Rows / 2, formula.Columns / 3);
        var nudge = Scalar.Ratio(1, BigInteger.Pow(10, 30));
        Scalar Nudged(int row, int column) => matrix[row, column] + ((row, column) == spoilt ? nudge : 0);
        var verdict = formula.Verify(MatrixLiteral.Of(formula.Rows, formula.Columns, Nudged));
        Assert.Equal(spoilt, (verdict.Difference.Row, verdict.Difference.Column));
    });

    [Theory]
    [InlineData(
        "diag(sqrt(2), sqrt(3), sqrt(5), sqrt(21))",
        "diag(w(8,1)+w(8,7), w(12,1)+w(12,11), 1+2*w(5,1)+2*w(5,4), sqrt(3)*sqrt(7))", true)]
    [InlineData("diag(sqrt(3))", "diag(w(12,5)+w(12,7))", false)]
    [InlineData("diag(1+w(3,1)+w(3,2))", "diag(0)", true)]
    [InlineData("F(263) * conj(F(263))", "scale(263,263)", true)]
    [InlineData("F(4)", "F(2) ⊗ F(2)", false)]
    [InlineData("F(4)", "I(4,3)", false)]
    [InlineData(
        "roots(2,1000003,0,1) ⊗ roots(2,999983,0,1) ⊗ roots(2,65537,0,1)",
        "roots(2,1000003,0,1) ⊗ diag(1,w(999983,1)) ⊗ diag(1,w(65537,1))", true)]
    [InlineData(
        "roots(2,1000003,0,1) ⊗ roots(2,999983,0,1) ⊗ roots(2,65537,0,1)",
        "roots(2,1000003,0,1) ⊗ diag(1,w(999983,2)) ⊗ diag(1,w(65537,1))", false)]
    public void AlgebraicIdentitiesAreDecidedExactly(string left, string right, bool areEqual)
    {
        var verdict = Formula.Parse(left).Verify(Formula.Parse(right));
        Assert.Equal((areEqual, true), (verdict.IsEquivalent, verdict.IsExact));
    }

    [Theory]
    [InlineData("winograd", 5040)]
    [InlineData("split-nesting", 59)]
    [InlineData("rader", 1009)]
    [InlineData("bluestein", 1009)]
    [InlineData("pease", 4096)]
    [InlineData("four-step", 1 << 18)]
    public void AnAlgorithmIsProved(string name, int size) =>
        Assert.True(NamedAlgorithms.Derive(name, size).Verify(F(size)) is { IsEquivalent: true, IsExact: true });

    [Fact]
    public void OneWrongEntryAmongBillionsIsNamed()
    {
        const int N = 1 << 16;
        var slightlyOff = Sum(I(N - 2), Scale(1, Scalar.Ratio(1001, 1000)), I(1));
        var verdict = (new Stockham().Of(16, 16, 16, 16) * slightlyOff).Verify(F(N));
        Assert.Equal(new(0, N - 2, 1.001, 1), verdict.Difference);
        Assert.Null(verdict.Diagnosis);
    }

    [Theory]
    [InlineData("conj(F(8))", "sign of the exponent")]
    [InlineData("scale(8,1/8) * F(8)", "0.125 times F(8)")]
    [InlineData("scale(8,1/8) * conj(F(8))", "0.125 times conj(F(8))")]
    [InlineData("(" + Passes8 + ")'", "output order: it equals R(2,2,2) * F(8)")]
    [InlineData("conj(" + Passes8 + ")'", "output order and the sign: it equals R(2,2,2) * conj(F(8))")]
    [InlineData(Passes8, "input order: it equals F(8) * R(2,2,2)")]
    [InlineData("R(2,3,4) * F(24)", "R(2,3,4) * F(24)")]
    [InlineData("F(6) * L(6,2)", "F(6) * L(6,2)")]
    [InlineData("perm(1,0,2,3) * F(4)", "outputs are numbers 1, 0, 2, 3")]
    [InlineData("matrix([1,1,1],[1,-0.5-0.8660254037844386i,w(3,2)],[1,w(3,2),w(3,1)])", "decimals are read exactly")]
    public void ACommonMistakeIsDiagnosed(string text, string diagnosis)
    {
        var formula = Formula.Parse(text);
        var verdict = formula.Verify(F(formula.Rows));
        Assert.Contains(diagnosis, verdict.Diagnosis);
        var (row, column, actual, expected) = verdict.Difference;
        var root = Complex.FromPolarCoordinates(1, -Math.Tau * row * column / formula.Rows);
        Assert.InRange((expected - root).Magnitude, 0, 1e-12);
        var evaluated = formula.Evaluate(Vectors.Impulse(formula.Rows, column))[row];
        Assert.InRange((actual - evaluated).Magnitude, 0, 1e-12);
    }

    [Theory]
    [InlineData("bar(8) * F(8) * bar(8)", "conj(F(8))", true)]
    [InlineData("conj(rdft(6))", "bar(4) * rdft(6)", true)]
    [InlineData("bar(4) * operand(0,4) * bar(4)", "conj(operand(0,4))", true)]
    [InlineData("re(4) * operand(0,4)", "operand(0,4) * re(4)", false)]
    [InlineData("pack(3) * unpack(3)", "I(3)", true)]
    [InlineData("unpack(3) * pack(3)", "I(6)", false)]
    [InlineData("irdft(15) * rdft(15)", "scale(15,15) * re(15)", true)]
    [InlineData("dht(12) * dht(12)", "scale(12,12) * re(12)", true)]
    [InlineData("dct(3,300) * dct(2,300)", "scale(300,600) * re(300)", true)]
    [InlineData("dst(1,7) * dst(1,7)", "scale(7,16) * re(7)", true)]
    [InlineData("dct(2,100)", "dct(3,100)", false)]
    [InlineData("diag(1e12,1,1,1) * dct(2,4)", "diag(1e12,1,1,2) * dct(2,4)", false)]
    [InlineData("rdft(8) * diag(1,1,1,1,1,1,1,1.000000000000000000000000000001)", "rdft(8)", false)]
    public void RealTransformsAreDecidedExactly(string left, string right, bool areEqual)
    {
        var verdict = Formula.Parse(left).Verify(Formula.Parse(right));
        Assert.Equal((areEqual, true), (verdict.IsEquivalent, verdict.IsExact));
    }

    /// <summary>
    /// The verifier has definitions of its own, so they are held to the reference evaluator's, and the rules to them.
    /// </summary>
    [Fact]
    public void EachRealTransformEqualsItsBreakdowns()
    {
        var trigonometric = from name in (string[])["dct", "dst"] from type in "12345678" select $"{name}({type},#)";
        string[] forms = ["rdft(#)", "irdft(#)", "dht(#)", .. trigonometric];
        forms = [.. forms, "mdct(#)", "imdct(#)", "mdct(2*#)", "wht(2^(#/3))", "rdft(2*#+1)"];
        var transforms =
            from form in forms
            from size in (string[])["6", "9"]
            select Formula.Parse(form.Replace("#", size, StringComparison.Ordinal));
        foreach (var transform in transforms)
        {
            var breakdowns = RuleBook.All.SelectMany(rule => transform.Rewrite(rule.Name)).ToList();
            Assert.NotEmpty(breakdowns);
            Assert.All(breakdowns, breakdown =>
                Assert.True(breakdown.Verify(transform) is { IsEquivalent: true, IsExact: true }, $"{breakdown}"));

            var entry = (transform * Sum(I(2), Scale(1, 3), I(transform.Columns - 3))).Verify(transform).Difference;
            Assert.Equal(2, entry.Column);
            var column = transform.Evaluate(Vectors.Impulse(transform.Columns, at: 2));
            Assert.InRange((entry.Expected - column[entry.Row]).Magnitude, 0, 1e-12);
        }
    }

    [Fact]
    public void ALongRealTransformIsDecidedAndAnImaginaryFaultIsNamed()
    {
        var longReal = Formula.Parse("rdft(65536)");
        Assert.True(longReal.Rewrite("real-by-pairs").First().IsEquivalentTo(longReal));
        var difference = Formula.Parse("I(5) ⊕ bar(3)").Verify(I(8)).Difference;
        Assert.Equal(new(5, 5, -Complex.ImaginaryOne, Complex.ImaginaryOne), difference);
    }

    [Theory]
    [InlineData("diag(1e12,1,1,#)", "1", true)]
    [InlineData("diag(1e12,1,1,#)", "2", false)]
    [InlineData("matrix([1e12,#])", "2", false)]
    [InlineData("diag(1e12,#) ⊗ F(4096)", "1", true)]
    [InlineData("diag(1e12,#) ⊗ F(4096)", "2", false)]
    public void WithNoFieldALargeEntryHidesNoFault(string form, string factor, bool areEqual)
    {
        var left = Formula.Parse(form.Replace("#", "sqrt(2000003)", StringComparison.Ordinal));
        var right = Formula.Parse(form.Replace("#", $"{factor}*sqrt(2000003)", StringComparison.Ordinal));
        var verdict = left.Verify(right * J(right.Columns) * J(right.Columns));
        Assert.Equal((areEqual, false), (verdict.IsEquivalent, verdict.IsExact));
    }

    [Theory]
    [InlineData("F(1073741824) * J(1073741824)")]
    [InlineData("I(2,2000000000) * I(2000000000,2)")]
    [InlineData("F(251) ⊗ F(251) ⊗ F(251)")]
    public void TooLargeAFormulaIsRefused(string text)
    {
        var formula = Formula.Parse(text);
        var refusal = Assert.Throws<ArgumentException>(() => formula.IsEquivalentTo(F(formula.Rows)));
        Assert.Contains("too large to verify", refusal.Message);
    }
}
