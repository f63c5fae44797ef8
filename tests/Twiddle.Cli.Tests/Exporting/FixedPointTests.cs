using System.Text.RegularExpressions;
using Xunit.Abstractions;

namespace Twiddle.Cli.Tests;

/// <summary>C in fixed point: against numpy under the sanitizers, and built for a Cortex-M.</summary>
public sealed class FixedPointTests(ITestOutputHelper log) : IDisposable
{
    private const double MostError = 1.2;

    private readonly CProgram program = new();

    public void Dispose() => program.Dispose();

    /// <summary>The arguments for each DFT of a length, and its value in numpy.</summary>
    internal static (string Arguments, string Numpy)[] FourKinds(int n) =>
    [
        ($"{n}", $"fft.fft(x) / {n}"),
        ($"{n} --inverse", "fft.ifft(x)"),
        ($"{n} --real", $"fft.rfft(x) / {n}"),
        ($"{n} --real --inverse", $"fft.irfft(x, {n})"),
    ];

    [SkippableTheory]
    [InlineData(15)]
    [InlineData(31)]
    public void TheDftIsWithinItsErrorOnEverySignal(int fraction)
    {
        int[] lengths = HardSignals.TriesAllSizes
            ? [.. Enumerable.Range(1, 4096).Where(IsWorthTrying), 729, 3125, 65536]
            : fraction == 15 ? [2, 45, 1024] : [5, 120];
        Check(fraction, lengths.SelectMany(FourKinds));
    }

    [SkippableTheory]
    [InlineData(15)]
    [InlineData(31)]
    public void SoAreOtherAlgorithmsAndTransforms(int fraction) => Check(fraction, [
        ("64 --algorithm pease", "fft.fft(x) / 64"),
        ("17", "fft.fft(x) / 17"),
        ("6x4 --inverse", "fft.ifft2(x.reshape(6, 4))"),
        ("8 --transform dct", "fft.dct(x) / 16"),
        ("(F(2)(x)I(2))*T(4,2)*(I(2)(x)F(2))*L(4,2)", "fft.fft(x) / 4")]);

    /// <summary>
    /// These need longer integers between the stages, and loud input makes many of their results saturate.
    /// </summary>
    [SkippableTheory]
    [InlineData(15, 1)]
    [InlineData(31, 1.0 / 256)]
    public void TransformsThatGrowAreAsAccurate(int fraction, double loudness)
    {
        File.WriteAllText(program.Folder.PathOf("taps.csv"), "0.5\n-0.25\n0.125\n");
        Check(fraction, loudness: loudness, cases: [
            ("256 --inverse --norm forward", "fft.ifft(x) * 256"),
            ("80 --real --norm ortho", "fft.rfft(x, norm='ortho')"),
            ($"12 --convolution --filter {program.Folder.PathOf("taps.csv")}",
                "x / 2 - np.roll(x, 1) / 4 + np.roll(x, 2) / 8")]);
    }

    [SkippableTheory]
    [InlineData("1024 --precision q15")]
    [InlineData("240 --precision q15 --real --inverse")]
    [InlineData("256 --precision q31 --real")]
    [InlineData("256 --precision q15 --machine cortex-m4 --scaling block")]
    [InlineData("256 --precision q31 --machine cortex-m4 --real")]
    public void ItBuildsForACortexMInTheMemoryThatItsHeadStates(string arguments)
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled("arm-none-eabi-gcc"), "gcc-arm-none-eabi");
        string Run(string tool, params string[] words) =>
            ExternalProgram.Run($"arm-none-eabi-{tool}", words, folder: program.Folder.Root).Checked();
        void Build(string core) =>
            Run("gcc", [.. CProgram.Strict, "-Os", "-mthumb", $"-mcpu={core}", "-ffreestanding", "-fstack-usage", "-c",
                "f.c"]);
        static int Number(string text, string pattern) =>
            Convert.ToInt32("0" + Regex.Match(text, pattern).Groups[1].Value, null);

        var function = CFunction.Emit("f", arguments);
        File.WriteAllText(program.Folder.PathOf("f.c"), function.Source);
        Assert.DoesNotMatch(@"\b(float|double|malloc)\b", function.Source);

        // The smallest core has no long multiplication or shift of its own. Floating point would need other helpers.
        Build("cortex-m0");
        Assert.Matches(@"^(\s*U __aeabi_l(mul|asr|lsl|lsr)\n)*$", Run("nm", "-u", "f.o"));
        Build("cortex-m4");
        Assert.Equal("", Run("nm", "-u", "f.o"));
        string sizes = Run("size", "f.o");
        int rom = Number(sizes, @"\n\s*(\d+)");
        Assert.InRange(Number(function.Head, @"ROM: about (\d+)"), 0.85 * rom, 1.3 * rom);
        Assert.Equal(Number(sizes, @"\n\s*\d+\s+0\s+(\d+)"), Number(function.Head, @"RAM: (\d+)"));

        // The deepest call is through every entry, one stage and one kernel.
        var frames = File.ReadAllLines(program.Folder.PathOf("f.su")).GroupBy(
            line => Regex.Match(line, @":(f[a-z_]*)[^:]*$").Groups[1].Value, line => Number(line, @"\t(\d+)\t"));
        int stack = Number(function.Head, @"(\d+) bytes of stack") + Number(function.Head, @"(\d+) more in place");
        Assert.InRange(frames.Sum(kind => kind.Max()), stack / 3, stack);
    }

    private static bool IsWorthTrying(int n) => n <= 20 || (IsSmooth(n) && (n <= 128 || n % 500 == 0 || int.IsPow2(n)));

    private static bool IsSmooth(int n) =>
        n == 1 || ((int[])[2, 3, 5]).Any(prime => n % prime == 0 && IsSmooth(n / prime));

    private void Check(int fraction, IEnumerable<(string Arguments, string Numpy)> cases, double loudness = 1)
    {
        double fullScale = Math.ScaleB(1, fraction);
        var functions =
            cases.Select((one, i) => CFunction.Emit($"f{i}", $"{one.Arguments} --precision q{fraction}")).ToList();
        foreach (var function in functions)
            program.Add(
                function, HardSignals.Of(function.Input.Scalars, function.Input.IsComplex, fullScale * loudness));
        var results = program.Run().Zip(program.Expect(cases.Select(one => one.Numpy)), cases);
        Assert.All(results.Zip(functions), result =>
        {
            var ((actual, expected, (arguments, _)), function) = result;
            double worst = HardSignals.Errors(actual, expected, function.Output.Scalars, fullScale).Max();
            log.WriteLine($"q{fraction} {arguments}: {worst:F2} RMS on the worst signal");
            Assert.True(worst <= MostError, $"{arguments} is off by {worst} units, RMS.");
        });
    }
}
