using System.Text;
using System.Text.Json.Nodes;

namespace Twiddle.Cli.Tests;

public sealed class RulesFileTests : IDisposable
{
    private const string Example = """
        define butterflies(h) = F(2) (x) I(h)
        define eight = L(8,4) * (F(4) (+) (F(4) * roots(4,8,0,1))) * butterflies(4)
        rule halving: F(2*h) = L(2*h,h) * (F(h) (+) (F(h) * roots(h,2*h,0,1))) * butterflies(h)
        """;

    private readonly TemporaryFolder folder = new();

    public RulesFileTests() => File.WriteAllText(Rules, Example);

    private string Rules => folder.PathOf("my.rules");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("halving: decided exactly", "verify")]
    [InlineData("Yes", "verify", "eight")]
    [InlineData("Yes", "verify", "butterflies(2^k)", "--equals", "F(2) (x) I(n)", "--let", "k=3, n=8")]
    [InlineData("1. halving: F(16)", "explain", "16", "--rule", "halving", "--rule", "decimation-in-time")]
    [InlineData("2. halving: F(128)", "explain", "256", "--algorithm", "halving")]
    [InlineData("listing agrees", "explain", "16", "--algorithm", "halving", "--machine", "cray-xmp")]
    [InlineData("F(2) ⊗ I(6)", "explain", "butterflies(a*b)", "--let", "a=2", "--let", "b=3")]
    [InlineData("roots(4,8,0,1)", "emit", "8", "--lang", "c", "--algorithm", "halving")]
    [InlineData("F(2) (x) I(8)", "emit", "butterflies(2^k)", "--let", "k=3", "--lang", "csharp")]
    public void ACommandTakesTheFile(string output, params string[] arguments) =>
        Assert.Contains(output, Tool.Run([.. arguments, "--rules", Rules]).Checked());

    [Theory]
    [InlineData("halving: used for F(16)", "16", "--algorithm", "halving")]
    [InlineData("halving: not weighed: it offers nothing", "27")]
    [InlineData("halving: not weighed: the formula is shown as it stands", "F(2) (x) F(8)")]
    [InlineData("halving: weighed for F(16)", "16", "--machine", "cray-xmp")]
    public void ExplainSaysWhatBecameOfARule(string line, params string[] arguments) =>
        Assert.Contains(line, Tool.Run(["explain", .. arguments, "--rules", Rules]).Checked());

    [Fact]
    public void ExplainSaysWhatBeatARule()
    {
        File.WriteAllText(Rules, "rule thrice: F(256) = scale(256,1/256) * F(256) * conj(F(256)) * F(256)");
        var json = JsonNode.Parse(Tool.Run("explain", "256", "--rules", Rules, "--json").Checked());
        var report = json["rules"][0];
        Assert.Equal(("beaten", "F(256)"), ((string)report["outcome"], (string)report["subject"]));
        Assert.Contains((string)report["beatenBy"], json["derivation"].AsArray().Select(step => (string)step["rule"]));
        Assert.InRange((double)report["costRatio"], 2, 6);
    }

    [Fact]
    public void ARuleForACosineTransformIsForcedByEachCommand()
    {
        File.WriteAllText(Rules, "rule mine: dct(2,4) = J(4) * dst(2,4) * diag(1,-1,1,-1)");
        File.WriteAllText(folder.PathOf("x.csv"), "1\n0\n0\n0\n");
        string[] forced = ["--rules", Rules, "--algorithm", "mine"];
        Assert.Contains("mine: used for dct(2,4)", Tool.Run(["explain", "dct(2,4)", .. forced]).Checked());
        Assert.Contains("dst(2,4)", Tool.Run(["emit", "dct(2,4)", "--lang", "c", .. forced]).Checked());
        string[] onFile = [folder.PathOf("x.csv"), "--type", "2", .. forced];
        Assert.Contains("\n1.84775906502257", Tool.Run(["dct", .. onFile]).Checked());
        Tool.Run(["dst", .. onFile]).Refused("does not apply to dst(2,4)");
    }

    [Fact]
    public void FftRunsAUsersRule()
    {
        File.WriteAllText(folder.PathOf("x.csv"), "1\n2\n3\n4\n");
        string[] transform = ["fft", folder.PathOf("x.csv")];
        var byOwnRule = Tool.Run([.. transform, "--rules", Rules, "--algorithm", "halving"]);
        Assert.Equal(Tool.Run(transform).Checked(), byOwnRule.Checked());
        Tool.Run([.. transform, "--algorithm", "halving"]).Refused("halving");
    }

    [Fact]
    public void TunedWisdomNeedsNoRulesFile()
    {
        string wisdom = folder.PathOf("my.wisdom");
        Tool.Run("tune", "12", "--wisdom", wisdom, "--rules", Rules, "--time-limit", "0").Checked();
        File.Delete(Rules);
        File.WriteAllLines(folder.PathOf("x.csv"), Enumerable.Repeat("1", 12));
        var result = Tool.Run("fft", folder.PathOf("x.csv"), "--wisdom", wisdom);
        Assert.Equal(0, result.ExitCode);
        Assert.DoesNotContain("wisdom", result.Error);
    }

    [Fact]
    public void AFalseRuleIsANoForVerifyAndBadInputElsewhere()
    {
        File.WriteAllText(Rules, Example.Replace("L(2*h,h)", "L(2*h,2)"));
        var verdict = Tool.Run("verify", "--rules", Rules);
        Assert.Equal(1, verdict.ExitCode);
        Assert.Contains("my.rules, line 3, column 6: The rule 'halving' is false for h = 3", verdict.Output);
        Tool.Run("explain", "8", "--rules", Rules).Refused("false for h = 3");
    }

    [Fact]
    public void TheFileMayComeFromStandardInput() => Tool
        .RunWithInput(new MemoryStream(Encoding.UTF8.GetBytes("\nrule a: F(n) = G(n)")), "verify", "--rules", "-")
        .Refused("standard input, line 2, column 16", "Unknown name 'G'");

    [Theory]
    [InlineData("needs a FORMULA, or --rules", "verify")]
    [InlineData("no rules file", "verify", "--rules", "absent.rules")]
    [InlineData("Give it one with --let", "verify", "F(n)")]
    [InlineData("not 'n'", "verify", "F(n)", "--let", "n")]
    [InlineData("not 'n=1.5'", "explain", "F(n)", "--let", "n=1.5")]
    [InlineData("two values", "verify", "F(n)", "--let", "n=1,n=2")]
    [InlineData("not a name", "verify", "F(2)", "--let", "2=1")]
    public void BadUsageIsRefused(string cause, params string[] arguments) => Tool.Run(arguments).Refused(cause);
}
