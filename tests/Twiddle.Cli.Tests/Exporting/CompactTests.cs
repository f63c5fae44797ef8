using System.Text.RegularExpressions;

namespace Twiddle.Cli.Tests;

/// <summary>The looped programs of Selesnick and Burrus.</summary>
public sealed class CompactTests
{
    private static readonly Lazy<List<(int[] Row, CFunction Function)>> TableTwo = new(() =>
    [
        .. from numbers in PaperTable.Read("selesnick-table2", "p", "muls", "adds")
           let row = Array.ConvertAll(numbers, number => (int)number)
           select (row, CFunction.Emit($"fft{row[0]}", $"{row[0]} --algorithm split-nesting --compact")),
    ]);

    [Fact]
    public void EveryPrimeOfTableTwoHasThePapersCounts() => Assert.All(TableTwo.Value, prime => Assert.Contains(
        $"Operations: {prime.Row[2]} real additions and {prime.Row[1]} real multiplications", prime.Function.Head));

    [Fact]
    public void TheCodeHardlyGrowsWithThePrime()
    {
        // A line of a table starts with a number.
        static int LinesOfCode(CFunction function) => Regex.Count(function.Source, @"(?m)^ *[^-/\d\s]");
        int ofPapersExample = LinesOfCode(TableTwo.Value.Single(prime => prime.Row[0] == 31).Function);
        Assert.InRange(ofPapersExample, 1, 260);
        Assert.All(TableTwo.Value, prime => Assert.InRange(LinesOfCode(prime.Function), 1, 2 * ofPapersExample));
    }

    [Fact]
    public void CompactProgramsGiveNumpysResults()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathOf("taps.csv"), "0.3\n-1.7\n0.9\n");
        (string Arguments, string Expected)[] cases =
        [
            ("47 --algorithm split-nesting --inverse", "np.fft.ifft(x)"),
            ("60 --algorithm winograd --norm ortho", "np.fft.fft(x, norm='ortho')"),
            ("3x7 --algorithm split-nesting --batch", "np.fft.fft2(x.reshape(3, 7))"),
            ("64 --algorithm cooley-tukey --radix 4", "np.fft.fft(x)"),
            ("67 --algorithm rader --inverse", "np.fft.ifft(x)"),
            ("1", "x"),
            ("J(5)", "x[::-1]"),
            ($"45 --algorithm split-nesting --convolution --filter {folder.PathOf("taps.csv")}",
                "0.3 * x - 1.7 * np.roll(x, 1) + 0.9 * np.roll(x, 2)"),
        ];

        // Between them, these primes have every routine that Table II needs.
        var primes = TableTwo.Value.Where(prime => prime.Row[0] is 3 or 17 or 31 or 281 or 757);
        AssertAgree(
        [
            .. primes.Select(prime => (prime.Function, "np.fft.fft(x)")),
            .. cases.Select((one, i) => (CFunction.Emit($"case{i}", $"{one.Arguments} --compact"), one.Expected)),
        ]);
    }

    [Theory]
    [InlineData("complex data", "31", "--real")]
    [InlineData("floating point", "31", "--precision", "q15")]
    [InlineData("scalar", "31", "--machine", "avx2")]
    [InlineData("no operands", "operand(0,4) * F(4)")]
    public void WhatCannotBeCompactIsRefused(string cause, params string[] arguments) =>
        Tool.Run(["emit", .. arguments, "--lang", "c", "--compact"]).Refused(cause);

    private static void AssertAgree(List<(CFunction Function, string Expected)> cases)
    {
        using var program = new CProgram();
        var random = new Random(1);
        double[] Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
        foreach (var (function, _) in cases)
            program.Add(function, [Noise(function.Input.Scalars)]);
        var expected = program.Expect(cases.Select(one => one.Expected));

        // Split nesting loses up to three digits at these primes.
        foreach (var (i, actual) in program.Run().Index())
            Scipy.AssertClose(expected[i], actual, 5e-13, cases[i].Function.Name);
    }
}
