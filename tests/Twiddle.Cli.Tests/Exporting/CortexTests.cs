using Xunit.Abstractions;

namespace Twiddle.Cli.Tests;

/// <summary>C for a Cortex-M4: against numpy on this processor, and against those bits under qemu.</summary>
public sealed class CortexTests(ITestOutputHelper log) : IDisposable
{
    private readonly CProgram program = new();

    public void Dispose() => program.Dispose();

    /// <summary>The limits on noise are the errors of CMSIS-DSP's complex transforms at their best.</summary>
    [SkippableTheory]
    [InlineData(15, 0.98)]
    [InlineData(31, 1.64)]
    public void NothingWrapsAndTheChipGivesTheSameBits(int fraction, double mostOnNoise)
    {
        int[] lengths =
            HardSignals.TriesAllSizes ? [.. Enumerable.Range(1, 12).Select(bits => 1 << bits), 60, 1000] : [];
        (string Arguments, string Numpy)[] cases =
        [
            ("1024", "fft.fft(x) / 1024"),
            ("128 --inverse", "fft.ifft(x)"),
            ("256 --real", "fft.rfft(x) / 256"),
            ("128 --real --inverse", "fft.irfft(x)"),
            ("12", "fft.fft(x) / 12"),
            fraction == 15 ? ("8 --transform dct", "fft.dct(x) / 16") : ("4x4", "fft.fft2(x.reshape(4, 4)) / 16"),
            .. lengths.SelectMany(FixedPointTests.FourKinds),
        ];
        double fullScale = Math.ScaleB(1, fraction);
        var functions = Add(cases.Select(one => $"{one.Arguments} --precision q{fraction}"), fullScale);
        double[][] actual = program.Run();
        double[][] expected = program.Expect(cases.Select(one => one.Numpy));
        foreach (var (i, function) in functions.Index())
        {
            double[] errors = HardSignals.Errors(actual[i], expected[i], function.Output.Scalars, fullScale);
            log.WriteLine($"{cases[i].Arguments}: {errors[HardSignals.Noise]:F2} on noise, {errors.Max():F2} at most");
            Assert.InRange(errors.Max(), 0, 1.5 * mostOnNoise);
            if (i < 2)
                Assert.InRange(errors[HardSignals.Noise], 0, mostOnNoise);
        }
        Assert.Equal(actual, program.RunOnCortex());
    }

    [SkippableFact]
    public void FloatsHaveTheSameBitsToo()
    {
        (string Arguments, string Numpy)[] cases =
        [
            ("512", "fft.fft(x)"),
            ("60 --inverse", "fft.ifft(x)"),
            ("256 --real", "fft.rfft(x)"),
            ("128 --real --inverse", "fft.irfft(x)"),
        ];
        Add(cases.Select(one => $"{one.Arguments} --precision single"), fullScale: 1 << 24);
        double[][] actual = program.Run();
        foreach (var (got, exact) in actual.Zip(program.Expect(cases.Select(one => one.Numpy))))
            Assert.InRange(HardSignals.DecibelsOfError(got, exact), -200, -135);
        Assert.Equal(actual, program.RunOnCortex());
    }

    [Theory]
    [InlineData("4096 --precision single")]
    [InlineData("2048 --precision q15 --real")]
    [InlineData("512 --precision q31 --real --inverse")]
    [InlineData("480 --precision single --inverse")]
    public void ACallInPlaceNeedsNoOtherArray(string arguments) =>
        Assert.DoesNotContain("scratch", CFunction.Emit("f", $"{arguments} --machine cortex-m4").Source);

    private List<CFunction> Add(IEnumerable<string> arguments, double fullScale)
    {
        var functions = arguments.Select((one, i) => CFunction.Emit($"f{i}", $"{one} --machine cortex-m4")).ToList();
        foreach (var function in functions)
        {
            // Some of the further lengths get long integers, in plain C.
            if (!HardSignals.TriesAllSizes)
                Assert.Contains("uses its instructions", function.Head);
            program.Add(function, HardSignals.Of(function.Input.Scalars, function.Input.IsComplex, fullScale));
        }
        return functions;
    }
}
