using System.Text;

namespace Twiddle.Cli.Tests;

[Trait("Speed", "Quick")]
public sealed class VerifyTests
{
    [Theory]
    [InlineData(0, "Decided exactly", "(F(2) (x) I(4)) * T(8,4) * (I(2) (x) F(4)) * L(8,2)")]
    [InlineData(1, "row 1, column 1", "(F(2) ⊗ I(4)) * T(8,2) * (I(2) ⊗ F(4)) * L(8,2)")]
    [InlineData(1, "output order", "(I(2) ⊗ F(4)) * T(8,4) * (F(2) ⊗ I(4))")]
    [InlineData(1, "sign", "matrix([1,1,1,1],[1,i,-1,-i],[1,-1,1,-1],[1,-i,-1,i])")]
    [InlineData(0, "Yes", "matrix([1,1,1,1],[1,i,-1,-i],[1,-1,1,-1],[1,-i,-1,i])", "--sign", "+1")]
    [InlineData(1, "sign", "F(4)", "--sign", "+1")]
    [InlineData(0, "Yes", "F(4)'", "--sign", "-1")]
    [InlineData(0, "are equal", "L(16,2) * L(16,4)", "--equals", "L(16,8)")]
    [InlineData(1, "not equal", "L(16,2)", "--equals", "L(16,8)")]
    [InlineData(1, "3 by 4", "I(3,4)")]
    public void TheVerdictIsInTheOutputAndTheExitStatus(int status, string text, params string[] arguments)
    {
        var result = Tool.Run(["verify", .. arguments]);
        Assert.Equal(status, result.ExitCode);
        Assert.Contains(text, result.Output);
    }

    [Fact]
    public void AnErrorPointsAtItsColumn() =>
        Tool.Run("verify", "F(4) * F(3)").Refused("Column 6", "\n  F(4) * F(3)\n       ^");

    [Fact]
    public void DeepTextOnStandardInputIsRefused()
    {
        var brackets = new MemoryStream(Encoding.UTF8.GetBytes(new string('(', 1_000_000)));
        Tool.RunWithInput(brackets, "verify", "-").Refused("limit of 100");
    }

    [Theory]
    [InlineData("-1 or +1", "F(4)", "--sign", "2")]
    [InlineData("after --equals", "F(4)", "--equals", "F(")]
    [InlineData("cannot go with", "F(4)", "--equals", "F(4)", "--sign", "+1")]
    [InlineData("too large", "F(32768) ⊗ F(32768)")]
    public void BadUsageIsRefused(string cause, params string[] arguments) =>
        Tool.Run(["verify", .. arguments]).Refused(cause);
}
