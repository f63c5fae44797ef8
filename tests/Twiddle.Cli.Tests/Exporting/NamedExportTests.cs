using System.Text.RegularExpressions;

namespace Twiddle.Cli.Tests;

/// <summary>Shapes, named transforms, filters, rules and batches as C, against scipy; and how the files read.</summary>
public sealed class NamedExportTests : IDisposable
{
    private readonly CProgram program = new();

    public void Dispose() => program.Dispose();

    [SkippableFact]
    public void EachComputesWhatScipyDoes()
    {
        string taps = program.Folder.PathOf("taps.csv");
        File.WriteAllText(taps, "tap\n1.5\n-2\n0.25\n");
        const string Convolved = "1.5 * x - 2 * np.roll(x, 1) + np.roll(x, 2) / 4";
        (string Arguments, string Scipy)[] cases =
        [
            ($"3 --convolution --filter {taps}", Convolved),
            ($"160 --convolution --filter {taps}", Convolved),
            ($"15 --convolution --filter {taps} --algorithm split-nesting", Convolved),
            ($"8 --convolution --filter {taps} --algorithm stockham", Convolved),
            ("64 --algorithm stockham --radix 4", "fft.fft(x)"),
            ("12 --rule decimation-in-time:2 --inverse", "fft.ifft(x)"),
            ("4x6 --norm ortho", "fft.fft2(x.reshape(4, 6), norm='ortho')"),
            ("4x8 --inverse --algorithm pease", "fft.ifft2(x.reshape(4, 8))"),
            ("3x2x5 --axes 0,-1 --norm forward", "fft.fftn(x.reshape(3, 2, 5), axes=(0, 2), norm='forward')"),
            ("3x6 --real", "fft.rfft2(x.reshape(3, 6))"),
            ("4x5 --real --inverse", "fft.irfft2(x.reshape(4, 3), (4, 5))"),
            ("F(2)(x)F(3) --inverse", "fft.ifft2(x.reshape(2, 3))"),
            ("8x8 --transform dct --norm ortho", "fft.dctn(x.reshape(8, 8), norm='ortho')"),
            ("dct(2,6) --inverse --norm ortho", "fft.idct(x, norm='ortho')"),
            ("5 --transform dct --type 1 --inverse", "fft.idct(x, 1)"),
            ("6 --transform dct --type 3 --norm forward", "fft.dct(x, 3, norm='forward')"),
            ("3x4 --transform dst --inverse", "fft.idstn(x.reshape(3, 4))"),
            ("7 --transform dst --type 1 --norm ortho", "fft.dst(x, 1, norm='ortho')"),
            ("4 --transform dst --type 4 --inverse --norm forward", "fft.idst(x, 4, norm='forward')"),
            ("6 --transform hartley --inverse", "(fft.fft(x).real - fft.fft(x).imag) / 6"),
            ("8 --transform wht", "fft.fftn(x.reshape(2, 2, 2)).real"),
            ("8 --transform mdct", "2 * np.cos(np.pi / 16 * np.outer(np.arange(1, 8, 2), np.arange(5, 20, 2))) @ x"),
            ("71 --algorithm split-nesting", "fft.fft(x)"),
        ];
        var random = new Random(1);
        foreach (var function in cases.Select((one, i) => CFunction.Emit($"f{i}", one.Arguments)))
            program.Add(
                function, [[.. Enumerable.Range(0, function.Input.Scalars).Select(_ => random.NextDouble() - 0.5)]]);
        Assert.All(
            program.Expect(cases.Select(one => one.Scipy)).Zip(program.Run(), cases),
            result => Scipy.AssertClose(result.First, result.Second, 1e-13, result.Third.Arguments));
    }

    [SkippableFact]
    public void ABatchTakesItsCountAndStridesWhenItIsCalled()
    {
        // The columns of a 4 by 3 array of reals, to rows of 3 bins; then back, with the gaps left as they were.
        string printed = program.RunMain(CFunction.Emit("there", "4 --real --batch").Source
            + CFunction.Emit("back", "4 --real --inverse --batch").Source + """
            #include <stdio.h>
            int main(void)
            {
                double in[12] = {1, 2, 0, 1, 0, 1, 1, 0, 0, 1, 0, -1}, bins[18], out[16] = {0};
                there_many(in, bins, 3, 3, 1, 1, 3);
                there_many(in, bins, 0, 1, 0, 1, 0);
                for (int i = 0; i < 18; i++)
                    printf("%g ", bins[i] + 0.0);
                back_many(bins, out, 2, 1, 3, 2, 8);
                for (int i = 0; i < 16; i++)
                    printf("%g ", out[i] + 0.0);
            }
            """);
        Assert.Equal("4 0 0 0 0 0 2 0 2 0 2 0 0 0 0 -2 0 0 " + "1 0 1 0 1 0 1 0 2 0 0 0 0 0 0 0 ", printed);
    }

    [Fact]
    public void RadicesAndRulesGiveTheFormulaThatExplainShows()
    {
        foreach (string arguments in (string[])["64 --algorithm stockham --radix 8,2,4", "12 --rule good-thomas"])
        {
            string json = Tool.Run(["explain", .. arguments.Split(' '), "--json"]).Checked();
            string formula = (string)System.Text.Json.Nodes.JsonNode.Parse(json)!["formula"]!;
            Assert.Contains(formula.Replace("⊗", "(x)"), CFunction.Emit("f", arguments).Head);
        }
    }

    [Fact]
    public void TheUseComesFirstAndALongFormulaIsShortened()
    {
        var lines = CFunction.Emit("f", "71 --algorithm split-nesting").Source.Split('\n').TakeWhile(line => line != "")
            .ToList();
        Assert.Equal("//     void f(const double *in, double *out);", lines[2]);
        Assert.InRange(lines.Count, 10, 25);
        Assert.Contains(lines, line => line.Contains("shortened from"));
    }

    [Theory]
    [InlineData("71 --algorithm split-nesting")]
    [InlineData("1024 --algorithm stockham --radix 4")]
    [InlineData("1024 --precision q15")]
    [InlineData("4096 --machine avx2")]
    public void NoArithmeticIsWrittenTwiceAndNoTableIsPadded(string arguments)
    {
        string source = CFunction.Emit("f", arguments).Source;
        string table = Regex.Match(source, @"f_table\[\d+\] =\s*\{([^}]*)").Groups[1].Value;
        bool[] isZero = [.. table.Split(',', StringSplitOptions.TrimEntries)[..^1].Select(
            entry => entry.Trim('-', '0', '.') == "")];
        Assert.InRange(isZero.Count(zero => zero), 0, isZero.Length / 8);

        // A vector may be read one entry past a table, and the next table starts on a whole vector.
        bool[] tooMany = [.. Enumerable.Repeat(true, arguments.Contains("avx2") ? 6 : 3)];
        Assert.True(isZero.AsSpan().IndexOf(tooMany) < 0, "The table has a run of zeros.");

        // With the addresses and shifts left out, no long function may be like another.
        var bodies =
            from function in Regex.Matches(source, @"\n\{\n(.*?)\n\}\n", RegexOptions.Singleline)
            let steps = Regex.Matches(function.Groups[1].Value, @"\br\d+ = .*")
            where steps.Count >= 20
            select Regex.Replace(string.Concat(steps), @"\w+\[[^;,]*\]", "");
        Assert.NotEmpty(bodies);
        Assert.Equal(bodies.Distinct().Count(), bodies.Count());
    }

    [Theory]
    [InlineData("powers of two from 8 to 4096", "4 --lang verilog")]
    [InlineData("powers of two from 8 to 4096", "8192 --lang verilog")]
    [InlineData("powers of two from 8 to 4096", "24 --lang verilog")]
    [InlineData("from 1 to 8, not 16", "16 --lang verilog --butterflies 16")]
    [InlineData("power of two", "16 --lang verilog --butterflies 3")]
    [InlineData("from 1 to", "16 --lang verilog --butterflies 0")]
    [InlineData("fixed point", "16 --lang verilog --precision double")]
    [InlineData("complex DFT", "16 --lang verilog --real")]
    [InlineData("complex DFT", "L(16,2) --lang verilog")]
    [InlineData("algorithm is pease", "16 --lang verilog --algorithm stockham")]
    [InlineData("radix 2", "16 --lang verilog --algorithm pease --radix 4")]
    [InlineData("no other norm", "16 --lang verilog --norm ortho")]
    [InlineData("no machine", "16 --lang verilog --machine avx2")]
    [InlineData("identifier", "16 --lang verilog --name wire")]
    [InlineData("identifier", "16 --lang verilog --name logic")]
    [InlineData("identifier", "16 --lang verilog --name a;endmodule")]
    [InlineData("identifier", "16 --lang c --precision q15 --name INT16_MAX")]
    [InlineData("identifier", "16 --lang c --batch --name count")]
    [InlineData("Only Verilog", "16 --lang c --butterflies 2")]
    [InlineData("not in C#", "16 --lang csharp --precision q15")]
    [InlineData("scalar code", "16 --lang c --precision q15 --machine neon")]
    [InlineData("always scaled", "16 --lang c --precision q15 --norm backward")]
    [InlineData("up to 262144 points", "1048576 --lang c --precision q15")]
    [InlineData("operands", "operand(0,4) --lang c --precision q15")]
    [InlineData("cannot be done accurately", "diag(1e30,1)*F(2) --lang c --precision q31")]
    [InlineData("go together", "16 --lang c --convolution")]
    [InlineData("go together", "16 --lang c --filter three.csv")]
    [InlineData("has 3 taps", "2 --lang c --convolution --filter three.csv")]
    [InlineData("no inverse", "8 --lang c --convolution --filter three.csv --inverse")]
    [InlineData("one column", "8 --lang c --convolution --filter pairs.csv")]
    [InlineData("absent.csv", "8 --lang c --convolution --filter absent.csv")]
    [InlineData("has a type", "8 --lang c --type 2")]
    [InlineData("at least 2 points", "1 --lang c --transform dct --type 1")]
    [InlineData("for the DFT", "8 --lang c --transform dct --algorithm pease")]
    [InlineData("no radices", "8 --lang c --radix 2")]
    [InlineData("applies nowhere", "8 --lang c --rule rader")]
    [InlineData("up to 4194304 points", "4096x4096 --lang c")]
    public void WhatCannotBeDoneIsRefusedAndLeavesNoFile(string reason, string arguments)
    {
        File.WriteAllText(program.Folder.PathOf("three.csv"), "1\n2\n3\n");
        File.WriteAllText(program.Folder.PathOf("pairs.csv"), "a,b\n5,2\n1,7\n3,3\n");
        var words = arguments.Split(' ')
            .Select(word => word.EndsWith(".csv", StringComparison.Ordinal) ? program.Folder.PathOf(word) : word);
        Tool.Run(["emit", .. words, "-o", program.Folder.PathOf("out")]).Refused(reason);
        Assert.Equal(2, Directory.GetFiles(program.Folder.Root).Length);
    }
}
