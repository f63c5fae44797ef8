namespace Twiddle.Tests;

[Trait("Speed", "Quick")]
public sealed class MatrixVariableTests
{
    private const string Commutation = "A[m,p] ⊗ B[n,q] = L(m*n,m) * (B ⊗ A) * L(p*q,q)";

    [Theory]
    [InlineData(Commutation, "F(2) ⊗ I(3,5)", "L(6,2) * (I(3,5) ⊗ F(2)) * L(10,5)")]
    [InlineData(Commutation, "F(2) ⊗ rdft(4)")]
    [InlineData("(A[m,k] * B[k,n])' = B' * A'", "(F(4) * J(4) * T(4,2))'",
        "(J(4) * T(4,2))' * F(4)'", "T(4,2)' * (F(4) * J(4))'")]
    [InlineData("A[n] ⊕ A = I(2) ⊗ A", "F(2) ⊕ F(3) ⊕ F(3)", "F(2) ⊕ (I(2) ⊗ F(3))")]
    [InlineData("I(k) ⊗ A[2*h] = directsum(i = 1..k, A) where k < 3", "I(2) ⊗ F(4)", "F(4) ⊕ F(4)")]
    [InlineData("I(k) ⊗ A[2*h] = directsum(i = 1..k, A) where k < 3", "I(2) ⊗ F(3)")]
    public void AVariableStandsForAnyMatrix(string rule, string subject, params string[] results) => Assert.Equal(
        results.Select(Formula.Parse), Formula.Parse(subject).Rewrite("mine", RuleSet.Parse($"rule mine: {rule}")));

    [Theory]
    [InlineData("A[m] ⊗ B[n] = L(m*n,n) * (B ⊗ A) * L(m*n,m)")]
    [InlineData("A[m,p] ⊗ B[n,q] = L(m*n,m) * (B ⊗ A) * L(p*q,p)")]
    [InlineData("A[n] * B[n] = B * A")]
    [InlineData("A[n]' = A")]
    [InlineData("conj(A[m,n]) = A")]
    [InlineData("A[a] ⊗ B[b] ⊗ C[c] = L(a*b*c,a) * (I(b*c) ⊗ A) * (L(a*b,b) ⊗ I(c)) * (I(a*c) ⊗ B)"
        + " * (I(a) ⊗ L(b*c,c)) * (I(a*b) ⊗ C)")]
    public void ARuleThatHoldsOnlyForSomeMatricesIsFalse(string rule)
    {
        var fault = Assert.Throws<FormulaFormatException>(() => RuleSet.Parse($"rule mine: {rule}"));
        Assert.Equal(FaultKind.FalseRule, fault.Kind);
        Assert.Contains("with random matrices", fault.Message);
    }

    [Theory]
    [InlineData("rule a: A ⊗ B = B ⊗ A", "write A[m,n]")]
    [InlineData("rule a: A[n] = B[n]", "on the left side")]
    [InlineData("rule a: A[n] * A[n] = A", "its size once")]
    [InlineData("rule a: A[1,2,3] = A", "A[rows,columns]")]
    [InlineData("rule a: F[n] = I(n)", "names a formula")]
    [InlineData("rule a: tensor(i = 1..k, A[n]) = I(n^k)", "no loop")]
    [InlineData("define a(n) = A[n]", "on the left side")]
    [InlineData("rule a: A[n] = A'' \n rule b: F(n) = A", "Unknown name 'A'")]
    public void AMisusedVariableIsRefused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormulaFormatException>(() => RuleSet.Parse(text)).Message);

    [Fact]
    public void EquationSixteenExchangesTwoDigitsBetweenItsPasses() => Assert.Equal(
        Formula.Parse("L(30,2) * (I(15) ⊗ F(2)) * R(3,5,2) * (I(10) ⊗ F(3)) * (I(2) ⊗ L(15,5)) * (I(6) ⊗ F(5))"),
        Formula.Parse("F(2) ⊗ F(3) ⊗ F(5)").Rewrite("exchange-factorization").First());

    [Fact]
    public void AUsersRuleHidesABuiltInOneOfItsName()
    {
        var rules = RuleSet.Parse("rule local-factorization: J(2) = perm(1,0)");
        Assert.Equal([Formula.Parse("perm(1,0)")], Formula.Parse("J(2)").Rewrite("local-factorization", rules));
    }
}
