using Xunit.Abstractions;

namespace Twiddle.Cli.Tests;

/// <summary>Block floating point: the result times 2 to the returned power is the unscaled transform.</summary>
public sealed class BlockScalingTests(ITestOutputHelper log) : IDisposable
{
    private readonly CProgram program = new();

    public void Dispose() => program.Dispose();

    [SkippableTheory]
    [InlineData(15, "scalar", -62)]
    [InlineData(15, "cortex-m4", -58)]
    [InlineData(31, "cortex-m4", -150)]
    public void QuietSignalsDoAsWellAsLoudOnes(int fraction, string machine, double mostDecibels)
    {
        (string Arguments, string Numpy)[] cases =
        [
            ("256", "fft.fft(x)"),
            ("128 --real --inverse", "fft.irfft(x) * 128"),
            ("160 --real", "fft.rfft(x)"),
            ("17 --inverse", "fft.ifft(x) * 17"),
        ];
        double fullScale = Math.ScaleB(1, fraction);
        string options = $"--precision q{fraction} --machine {machine} --scaling block";
        var functions = cases.Select((one, i) => CFunction.Emit($"f{i}", $"{one.Arguments} {options}")).ToList();
        foreach (var function in functions)
        {
            var (scalars, isComplex) = function.Input;
            double[] loudness = [fullScale, Math.Round(fullScale / 100), 4];
            var signals = loudness.SelectMany(peak => HardSignals.Of(scalars, isComplex, peak));
            program.Add(function, [.. signals, new double[scalars]]);
        }
        double[][] actual = program.Run();
        double[][] expected = program.Expect(cases.Select(one => one.Numpy));
        foreach (var (i, function) in functions.Index())
        {
            int scalars = function.Output.Scalars;
            double[][] frames = [.. actual[i].Chunk(scalars)];
            double[] errors = [.. frames[..^1].Zip(expected[i].Chunk(scalars), HardSignals.DecibelsOfError)];
            log.WriteLine($"{cases[i].Arguments}: {string.Join(' ', errors.Select(error => $"{error:F0}"))}");
            foreach (double[] ofOneLoudness in errors.Chunk(errors.Length / 3))
                Assert.InRange(ofOneLoudness[HardSignals.Noise], -200, mostDecibels);

            // Some of the other signals lose up to a bit more.
            Assert.InRange(errors.Max(), -200, mostDecibels + 6);
            Assert.All(frames[^1], silence => Assert.InRange(silence, -0.01, 0.01));
        }
        if (machine == "cortex-m4")
            Assert.Equal(actual, program.RunOnCortex());
    }

    [Theory]
    [InlineData("fixed point", "--lang c")]
    [InlineData("no norm", "--lang c --precision q15 --norm ortho")]
    [InlineData("no batch", "--lang c --precision q15 --batch")]
    [InlineData("block scaling", "--lang verilog")]
    public void WhatDoesNotGoWithItIsRefused(string reason, string arguments)
    {
        var result = Tool.Run(["emit", "64", "--scaling", "block", .. arguments.Split(' ')]);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(reason, result.Error);
    }
}
