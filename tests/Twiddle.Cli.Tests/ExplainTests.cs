using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Twiddle.Cli.Tests;

[Trait("Speed", "Quick")]
public sealed class ExplainTests
{
    public static TheoryData<string> Names => [.. Algorithms.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheFormulaOfEveryAlgorithmVerifies(string name)
    {
        string length = name switch { "rader" or "split-nesting" => "23", "split-radix" => "32", _ => "60" };
        string formula = (string)Json(length, "--algorithm", name)["formula"];
        Assert.Contains($"the DFT of {length} points", Tool.Run("verify", formula).Checked());
    }

    [Theory]
    [InlineData(160, 776, "31", "--algorithm", "split-nesting")]
    [InlineData(190, 839, "45", "--convolution")]
    [InlineData(24, 144, "16", "--algorithm", "stockham", "--radix", "4")]
    [InlineData(0, 16, "F(2) ⊗ F(2)")]
    public void JsonHasTheCounts(int multiplications, int additions, params string[] arguments)
    {
        var json = Json(arguments);
        Assert.Equal((multiplications, additions), ((int)json["multiplications"], (int)json["additions"]));
    }

    [Theory]
    [InlineData(96, "16", "--algorithm", "cooley-tukey")]
    [InlineData(640, "71", "--algorithm", "split-nesting")]
    [InlineData(190, "45", "--convolution")]
    public void TheExecutedCountStandsBesideTheFormulas(int multiplications, params string[] arguments) =>
        Assert.Equal(multiplications, (int)Json(arguments)["executedMultiplications"]);

    [Theory]
    [InlineData("96 passes through the network, in 3 rounds", "64", "--machine", "omega", "--processors", "2")]
    [InlineData("3 passes through the network", "F(2) (x) F(2) (x) F(2)", "--machine", "omega")]
    [InlineData("48 passes through the network", "wht(64)", "--machine", "omega")]
    [InlineData("left in the order R(2,2)", "16", "--machine", "pease", "--radix", "4", "--bit-reversed")]
    [InlineData("multiply by w(16,-4)", "conj(F(16))", "--machine", "pease")]
    [InlineData("6 multiplication steps, 4 shuffles", "16", "--machine", "pease", "--algorithm", "stockham")]
    [InlineData("on 2 processors", "64", "--rule", "processor-form")]
    [InlineData("on 4 processors", "64", "--rule", "processor-form", "--processors", "4")]
    [InlineData(
        "on 8 processors", "64", "--algorithm", "pease", "--rule", "processor-stage", "--machine", "scalar",
        "--processors", "8")]
    public void ThePapersMachinesAreListed(string line, params string[] arguments) =>
        Assert.Contains(line, Tool.Run(["explain", .. arguments]).Checked());

    [Fact]
    public void AConvolutionHasADerivation() => Assert.Matches(
        @"Derivation\s+1\. (tree-passes|order-last)", Tool.Run("explain", "conv(operand(0,256), 3)").Checked());

    [Fact]
    public void PeasesMachineTakes36MultiplicationStepsFor512Points()
    {
        string onPease = Tool.Run("explain", "512", "--machine", "pease").Checked();
        Assert.Contains("36 multiplication steps, 9 shuffles", onPease);
        var stored = Json("512", "--machine", "pease", "--stored-multipliers");
        Assert.Equal(8, (int)stored["multiplicationSteps"]);
        Assert.InRange((double)stored["simulationError"], 1e-17, 1e-15);
    }

    [Fact]
    public void TheConstantsOf31PointsAreTableThree()
    {
        string[] arguments = ["31", "--algorithm", "split-nesting", "--constants"];
        Assert.Contains("u(80) = 0.5821110710518", Tool.Run(["explain", .. arguments]).Checked());
        var listed = Json(arguments)["constants"].AsArray().SelectMany(entry => entry.AsArray().GetValues<double>());
        var printed = PaperTable.Read("selesnick-table3", "re", "im").SelectMany(row => row);
        Assert.Equal(printed, listed, (a, b) => Math.Abs(a - b) < 2e-13);
    }

    [Fact]
    public void EveryCommandInThePaperIndexRuns()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/papers.md"));
        var commands = Regex.Matches(page, @"\| `([^`]+ --[^`]+)` \|");
        Assert.True(commands.Count > 40);
        Assert.All(commands, command =>
        {
            string[] words =
            [
                .. from match in Regex.Matches(command.Groups[1].Value, "\"[^\"]+\"|\\S+")
                   let word = match.Value.Trim('"')
                   select word.StartsWith("samples/", StringComparison.Ordinal) ? Repository.PathOf(word) : word,
            ];
            Tool.Run(words[0] is "apply" or "emit" ? words : ["explain", .. words]).Checked();
        });
    }

    [Fact]
    public void ASmallTransformIsExplainedDownToItsButterflies() => Assert.Matches(
        @"(?s)Inside the kernels.*split-radix: F\(8\).*split-radix: F\(4\).*"
        + @"Stages.*1 × F\(8\).*4 real multiplications and 52",
        Tool.Run("explain", "F(8)").Checked());

    [Fact]
    public void APrimeThatIsLeftToAKernelIsNotCalledStockham()
    {
        string ofPrime = Tool.Run("explain", "31", "--algorithm", "stockham").Checked();
        Assert.Contains("by reduced-prime. That is not stockham", ofPrime);
        Assert.Equal("reduced-prime", (string)Json("31", "--algorithm", "stockham")["algorithm"]);
    }

    [Fact]
    public void RulesApplyInTurn()
    {
        string text = Tool.Run("explain", "8", "--rule", "decimation-in-time:2", "--rule", "vector-form").Checked();
        Assert.Contains("1. decimation-in-time: F(8) → (F(4) ⊗ I(2)) * T(8,2) * (I(4) ⊗ F(2)) * L(8,4)", text);
        Assert.Contains("2. vector-form", text);
    }

    [Fact]
    public void ADiagramIsWrittenWholeOrNotAtAll()
    {
        using var folder = new TemporaryFolder();
        string path = folder.PathOf("flow.svg");
        Tool.Run("explain", "128", "--diagram", path).Refused("at most 64");
        Assert.False(File.Exists(path));
        Tool.Run("explain", "8", "--algorithm", "pease", "--diagram", path).Checked();
        Assert.Equal("svg", XDocument.Load(path).Root.Name.LocalName);
    }

    [Theory]
    [InlineData("powers of 2", "12", "--algorithm", "split-radix")]
    [InlineData("stockham-variant", "12", "--algorithm", "fastest")]
    [InlineData("whole number", "0")]
    [InlineData("whole number", "eight")]
    [InlineData("up to", "2000000000")]
    [InlineData("1 to 1024", "5000", "--convolution")]
    [InlineData("no machine", "8", "--machine", "abacus")]
    [InlineData("cannot go with", "F(8)", "--algorithm", "stockham")]
    [InlineData("cannot do dct(2,8)", "dct(2,8)", "--machine", "pease")]
    [InlineData("its own radices", "I(2) (x) F(4)", "--machine", "pease", "--radix", "2")]
    [InlineData("applies nowhere", "8", "--rule", "rader")]
    [InlineData("only 2 results", "8", "--rule", "vector-form:3")]
    [InlineData("does not agree", "diag(1e30,1) * F(2) * diag(1e30,1) * F(2)", "--machine", "dsp32")]
    [InlineData("tensor power", "F(2) (x) F(4)", "--machine", "omega")]
    [InlineData("powers of 2 from 8", "12", "--machine", "omega")]
    [InlineData("needs --machine pease", "8", "--bit-reversed")]
    [InlineData(".svg", "8", "--diagram", "flow.png")]
    public void BadUsageIsRefused(string cause, params string[] arguments) =>
        Tool.Run(["explain", .. arguments]).Refused(cause);

    private static JsonNode Json(params string[] arguments) =>
        JsonNode.Parse(Tool.Run(["explain", .. arguments, "--json"]).Checked());
}
