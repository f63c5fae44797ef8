using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Twiddle.Cli.Tests;

/// <summary>The emit command, and explain with a described machine. The library's tests run the code itself.</summary>
public class EmitTests
{
    [Theory]
    [InlineData("void fft8(const double *in, double *out)", "8", "--lang", "c")]
    [InlineData(
        "void irfft10(const float *in, float *out)",
        "10", "--lang", "C", "--real", "--inverse", "--precision", "single", "--norm", "ortho")]
    [InlineData(
        "public static unsafe class Mine",
        "60", "--lang", "csharp", "--name", "Mine", "--machine", "neon", "--algorithm", "good-thomas")]
    [InlineData(
        "void formula6(const double *in, double *out)",
        "(F(2) ⊗ I(3)) * perm(0,2,4,1,3,5)' * (I(1) ⊕ F(5))", "--lang", "c")]
    [InlineData(
        "void idst3_4x6_many(",
        "4x6", "--lang", "c", "--transform", "dst", "--type", "3", "--axes", "-1", "--inverse", "--batch")]
    [InlineData(
        "int32_t *out)",
        "16", "--lang", "c", "--precision", "q31", "--algorithm", "pease", "--radix", "4", "--rule", "commutation:1")]
    [InlineData("module ifft16(", "16", "--lang", "verilog", "--butterflies", "4", "--inverse")]
    public void TheCommandInTheHeadCommentMakesTheSameFile(string definition, params string[] arguments)
    {
        string source = Tool.Run(["emit", .. arguments]).Checked();
        Assert.Contains(definition, source);
        Assert.True(source.All(char.IsAscii));
        string command = Regex.Match(source, "// Made by: twiddle (.*)").Groups[1].Value;
        var words = Regex.Matches(command, @"(?:'[^']*'|\\'|[^ '])+");
        string[] unquoted = [.. words.Select(word => Regex.Replace(word.Value, @"\\(')|'", "$1"))];
        Assert.Equal(source, Tool.Run(unquoted).Checked());
    }

    [Fact]
    public void TheHeadCommentGivesTheFormulaAndTheCounts()
    {
        string kernel = Tool.Run("emit", "kernel(F(8))", "--lang", "c").Checked();
        Assert.Contains("52 real additions and 4 real multiplications", kernel);
        string head = Tool.Run("emit", "64", "--lang", "c", "--algorithm", "stockham").Checked();
        string comment = Regex.Match(head, @"acts first\):\n(.*?)//\n", RegexOptions.Singleline).Groups[1].Value;
        string text = comment.Replace("//", "");
        Assert.Equal(Algorithms.Derive("stockham", 64).Formula, Formula.Parse(text));
    }

    [Fact]
    public void ALargeSizeIsLoopsAndTables()
    {
        string[] lines = Tool.Run("emit", "65536", "--lang", "c", "--machine", "avx2").Checked().Split('\n');
        Assert.InRange(lines.Count(line => line.Contains("_mm")), 1, 3000);
        Assert.Contains(lines, line => line.Contains("NOT"));
    }

    [Theory]
    [InlineData("c", "")]
    [InlineData("c", "2fast")]
    [InlineData("c", "f(){}; int g")]
    [InlineData("c", "föö")]
    [InlineData("c", "double")]
    [InlineData("c", "sinf")]
    [InlineData("c", "_mm_add_pd")]
    [InlineData("csharp", "class")]
    [InlineData("csharp", "Transform")]
    [InlineData("csharp", "Stage1")]
    [InlineData("csharp", "A.B")]
    public void ANameMustBeAFreeIdentifier(string language, string name) =>
        Tool.Run("emit", "8", "--lang", language, "--name", name).Refused("identifier");

    [Theory]
    [InlineData("at least 1", "0")]
    [InlineData("neither a formula nor a length", "many")]
    [InlineData("up to 4194304 points", "1000000000")]
    [InlineData("up to 4194304 points", "I(2,1000000000) * I(1000000000,2)")]
    [InlineData("Cannot read the formula", "F(8")]
    [InlineData("prime lengths", "8", "--algorithm", "rader")]
    [InlineData("its own algorithm", "F(8)", "--algorithm", "pease")]
    [InlineData("Only a DFT", "L(8,2)", "--inverse")]
    [InlineData("too large for a float", "scale(2,1e60)", "--precision", "single")]
    [InlineData("no machine 'vax'", "8", "--machine", "vax")]
    public void BadInputLeavesTheOldFile(string cause, params string[] arguments)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathOf("old.c"), "old");
        Tool.Run(["emit", .. arguments, "--lang", "c", "-o", folder.PathOf("old.c")]).Refused(cause);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [SkippableFact]
    public void AMachineFilesNameStaysInsideTheComment()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no such file names.");
        using var folder = new TemporaryFolder();
        string path = folder.PathOf("a\n#error it's\u2028\\");
        File.WriteAllText(path, """{ "basedOn": "sse2" }""");
        Tool.Run("emit", "4", "--lang", "c", "--machine", path, "-o", folder.PathOf("out.c")).Checked();
        string[] lines = File.ReadAllLines(folder.PathOf("out.c"));
        Assert.EndsWith(@"/a?#error it'\''s?\'", Assert.Single(lines, line => line.Contains("#error")));
    }

    [Fact]
    public void ExplainListsTimesAndChecksTheCode()
    {
        string text = Tool.Run("explain", "1024", "--machine", "cray-xmp", "--processors", "4").Checked();
        string[] parts =
        [
            "8 vector registers of 64", "block exchange", "local work", " stride ", " cycles",
            "listing agrees with the DFT",
        ];
        Assert.All(parts, part => Assert.Contains(part, text));

        var json = JsonNode.Parse(Tool.Run("explain", "1024", "--machine", "dsp32", "--json").Checked())!;
        Assert.True(Formula.Parse((string)json["formula"]!).IsEquivalentTo(Formula.Parse("F(1024)")));
        var listing = json["listing"]!.AsArray().Select(line => (string)line!);
        Assert.Equal(4, listing.Count(line => line.StartsWith("; stage", StringComparison.Ordinal)));
        Assert.InRange((double)json["simulationError"]!, 1e-8, 3e-7);
    }

    [Fact]
    public void ExplainTakesAlgorithmsFormulasAndFiles()
    {
        using var folder = new TemporaryFolder();
        string path = folder.PathOf("mine.json");
        File.WriteAllText(path, """{ "name": "mine", "vectorLength": 4, "registers": 8 }""");
        string pease = Tool.Run("explain", "64", "--algorithm", "pease", "--radix", "4", "--machine", path).Checked();
        Assert.Contains("by pease, on mine", pease);
        string butterflies = Tool.Run("explain", "F(2) (x) I(128)", "--machine", "cray-xmp").Checked();
        Assert.Contains("agrees with the formula", butterflies);
        File.WriteAllText(path, """{ "registers": 2 }""");
        Tool.Run("explain", "64", "--machine", path).Refused(path, "\"registers\" must be");
        Tool.Run("explain", "64", "--machine", "pease", "--processors", "2").Refused("--processors cannot go with");
    }
}
