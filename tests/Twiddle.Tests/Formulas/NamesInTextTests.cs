namespace Twiddle.Tests;

public sealed class NamesInTextTests
{
    private static readonly Dictionary<string, int> Values = new() { ["k"] = 3, ["n"] = 8, ["r_1"] = 2, ["x"] = 5 };

    [Theory]
    [InlineData("F(2^k)", "F(8)")]
    [InlineData("F(n/2 + r_1*k - 1)", "F(9)")]
    [InlineData("F(2^k^2) (x) I(n/2/2) (x) F(x)", "F(512) ⊗ I(2) ⊗ F(5)")]
    [InlineData("roots(n,2*n,-2^2,(-2)^2)", "roots(8,16,-4,4)")]
    [InlineData("R(gcd(n,12),min(n,k),max(n,k),mod(-1,k),quotient(n,k),prime(x),primitiveroot(7))", "R(4,3,8,2,2,1,3)")]
    [InlineData("product(i = 1..k, L(n,2^i))", "L(8,2) * L(8,4) * L(8,8)")]
    [InlineData("directsum(i = 1..k, F(i))", "F(1) ⊕ F(2) ⊕ F(3)")]
    [InlineData("tensor(j = 2..k, directsum(i = 1..j, J(i*j)))", "(J(2) ⊕ J(4)) ⊗ (J(3) ⊕ J(6) ⊕ J(9))")]
    [InlineData("F(n) * product(i = 1..0, J(n)) * J(n)", "F(8) * J(8)")]
    [InlineData("tensor(i = 1..0, F(2))", "I(1)")]
    [InlineData("directsum(k = 1..2, F(k)) (+) F(k)", "F(1) ⊕ F(2) ⊕ F(3)")]
    [InlineData(
        "diag(i) (+) directsum(i = 2..3, diag(i, w(n,i))) (+) diag(2i)",
        "diag(i) ⊕ diag(2, -i) ⊕ diag(3, w(8,3)) ⊕ diag(2*i)")]
    [InlineData(
        "scale(n, 1/sqrt(n)) * diag(1/n, (-1)^k, 2^-k, w(n,1)^k, i^2, n/k, gcd(n,6), k)",
        "scale(8,sqrt(2)/4) * diag(0.125, -1, 0.125, w(8,3), -1, 8/3, 2, 3)")]
    [InlineData("strips(F(n), 2*k) # why not\n * J(n)", "strips(F(8), 6) * J(8)")]
    public void NamesAndLoopsExpandToPlainText(string text, string plain) =>
        Assert.Equal(Formula.Parse(plain), Formula.Parse(text, Values));

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(11)]
    public void StockhamsTheoremCanBeTyped(int k)
    {
        const string Stockham =
            "product(i = 1..k, (F(2) ⊗ I(2^(k-1))) * ((T(2^(k-i+1),2^(k-i)) * L(2^(k-i+1),2)) ⊗ I(2^(i-1))))";
        var formula = Formula.Parse(Stockham, new Dictionary<string, int> { ["k"] = k });
        Assert.True(formula.IsEquivalentTo(Formula.Parse($"F(2^{k})")));
    }

    [Theory]
    [InlineData("F(m)", 1, 3, "'m' has no value")]
    [InlineData("F(n/k)", 1, 4, "8/3 is not a whole number")]
    [InlineData("F(n/0)", 1, 4, "8/0 is not a whole number")]
    [InlineData("F(2^-1)", 1, 4, "not a whole number")]
    [InlineData("F(9^9^9)", 1, 4, "past the limit")]
    [InlineData("F(2) *\r\n  F(k)", 1, 6, "takes 2 values")]
    [InlineData("F(2) *\r\n  F(k-k)", 2, 3, "at least 1")]
    [InlineData("product(i = k..1, F(2))", 1, 1, "counts upwards")]
    [InlineData("product(i = 1..0, F(2))", 1, 1, "empty")]
    [InlineData("product(i = 1..2, F(i))", 1, 1, "takes 1 values")]
    [InlineData("product(i = 1..2, F(2)) * F(i)", 1, 29, "'i' has no value")]
    [InlineData("F(gcd(n))", 1, 3, "gcd(a,b)")]
    [InlineData("F(lg(n))", 1, 3, "Unknown function")]
    public void AnErrorGivesItsLineAndColumn(string text, int line, int column, string cause)
    {
        var failure = Assert.Throws<FormulaFormatException>(() => Formula.Parse(text, Values));
        Assert.Contains(cause, failure.Message);
        Assert.Equal((line, column), (failure.Line, failure.Column));
        Assert.StartsWith(line == 1 ? $"Column {column}:" : $"Line {line}, column {column}:", failure.Message);
    }

    [Theory]
    [InlineData("product(i = 1..10^18, I(2))")]
    [InlineData("product(i = -2^62..2^62, I(2))")]
    [InlineData("product(i = 1..1000, product(j = 1..1000, product(k = 1..1000, I(2))))")]
    [InlineData("product(i = 1..100000, rader(2147483647,7))")]
    [InlineData("directsum(i = 1..100000, diag(3^2000/7^1200))")]
    [InlineData("diag((1 + w(1000003,1))^100000)")]
    [InlineData("tensor(i = 1..40, F(2))")]
    public void AHugeExpansionIsRefused(string text) =>
        Assert.Contains("limit", Assert.Throws<FormulaFormatException>(() => Formula.Parse(text)).Message);

    [Theory]
    [InlineData("1+")]
    [InlineData("1^")]
    [InlineData("-")]
    [InlineData("gcd(1,")]
    public void ALongChainOfOperationsIsRefused(string link)
    {
        string text = $"F({string.Concat(Enumerable.Repeat(link, 100_000))}1)";
        Assert.Contains("limit of 100", Assert.Throws<FormulaFormatException>(() => Formula.Parse(text)).Message);
    }

    [Fact]
    public void AKeyMustBeAName() =>
        Assert.Throws<ArgumentException>(() => Formula.Parse("F(2)", new Dictionary<string, int> { ["2k"] = 1 }));
}
