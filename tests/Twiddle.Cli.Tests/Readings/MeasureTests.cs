using System.Text.Json.Nodes;
using static Twiddle.Cli.Tests.Synthetic;

namespace Twiddle.Cli.Tests;

public sealed class MeasureTests
{
    private const double Tolerance = 0.1;
    private readonly Synthetic random = new(seed: 2);

    [Fact]
    public void TheHarmonicsCaseHasItsFigures()
    {
        var figures = JsonNode.Parse(Tool.Run("measure", Case("harmonics.wav"), "--json").Checked())["channels"][0];
        Assert.Equal(997, (double)figures["fundamental"], 1e-4);
        Assert.Equal(0.5, (double)figures["amplitude"], 1e-6);
        AssertFigures(figures, harmonics: 1.01001e-6, noise: Math.Pow(10, -11.1), spur: 1e-6);
        string text = Tool.Run("measure", Case("harmonics.wav")).Checked();
        Assert.Matches(@"997\.000 +0\.5 +-59\.96 +11[01]\.\d\d +59\.96 +60\.00", text);
    }

    [Theory]
    [InlineData(4096, 2.3, "")]
    [InlineData(4097, 200.5, "")]
    [InlineData(8192, 1024, "")]
    [InlineData(8192, 3040.27, "")] // Both harmonics are aliased.
    [InlineData(8192, 4092.7, "")]
    [InlineData(32_768, 1000.77, "--segment 4096")]
    public void AToneAnywhereOnAnOffsetHasItsFigures(int length, double periods, string options)
    {
        double[] tones = Sines(length, (0, 2), (periods, 1), (2 * periods, 1e-3), (3 * periods, 2e-3));
        var figures = Measure($"--rate {length} {options}", Sum(tones, random.White(length, 1e-4)))[0];
        Assert.Equal(periods, (double)figures["fundamental"], 1e-3);
        Assert.Equal(1, (double)figures["amplitude"], 1e-4);
        AssertFigures(figures, harmonics: 5e-6, noise: 2e-8, spur: 4e-6);
    }

    [Fact]
    public void ASpurAndAHarmonicPastTheLastCountAsNoise()
    {
        double[] tones = Sines(8192, (100.3, 1), (200.6, 1e-3), (501.5, 2e-3), (1234.5, 4e-3));
        AssertFigures(Measure("", tones)[0], harmonics: 5e-6, noise: 16e-6, spur: 16e-6);
        AssertFigures(Measure("--harmonics 4", tones)[0], harmonics: 1e-6, noise: 20e-6, spur: 16e-6);
    }

    [Fact]
    public void RoundingTo12BitsGivesTheTextbookRatio()
    {
        double[] rounded = Array.ConvertAll(Sines(16_384, (1021.37, 2048)), Math.Round);
        Assert.Equal(6.02 * 12 + 1.76, (double)Measure("", rounded)[0]["sinad"], Tolerance);
    }

    [Fact]
    public void AComplexToneHasItsSignAndItsImageIsASpur()
    {
        (double Turns, double Amplitude)[] tones = [(-0.2345, 1), (-3 * 0.2345, 1e-3), (0.2345, 1e-2)];
        double[] Part(double phase) =>
        [
            .. Enumerable.Range(0, 4096)
                .Select(i => tones.Sum(tone => tone.Amplitude * double.CosPi(2 * tone.Turns * i + phase))),
        ];
        var figures = Measure("--iq --rate 10000", Part(0), Part(-0.5))[0];
        Assert.Equal(-2345, (double)figures["fundamental"], 1e-3);
        AssertFigures(figures, harmonics: 1e-6, noise: 1e-4, spur: 1e-4);
    }

    [Fact]
    public void EachChannelHasItsOwnToneOrNone()
    {
        var channels = Measure("--rate 4096", Sines(4096, (50.5, 2)), random.White(4096), Sines(4096, (900, 3)));
        Assert.Equal(50.5, (double)channels[0]["fundamental"], 1e-6);
        Assert.Null(channels[1]["fundamental"]);
        Assert.Equal(3, (double)channels[2]["amplitude"], 1e-6);
    }

    [Fact]
    public void AStretchIsMeasuredAndAChangeIsNoted()
    {
        byte[] file = Npy([.. new double[2048], .. Sines(2048, (100, 1)), .. Sines(2048, (300, 1))]);
        string notes = Run(file, "measure - --rate 2048 --segment 2048").Error;
        Assert.Contains("1 of its 3 segments have no tone", notes);
        Assert.Contains("not steady", notes);
        Assert.Contains(" 300.00 ", Run(file, "measure - --rate 2048 --start 2").Checked());
    }

    [Fact]
    public void WhatCannotBeMeasuredIsRefused()
    {
        Tool.Run("measure", Case("white-noise.wav")).Refused("no tone");
        Run(Npy(new double[100]), "measure -").Refused("no tone");
        Run(Npy(Sines(20, (5, 1))), "measure -").Refused("at least 64");
        Run(Npy(Sines(100, (5, 1e200))), "measure -").Refused("too large");
        Run(Npy(Sines(100, (5, 1))), "measure - --harmonics 1").Refused("--harmonics");
    }

    private static JsonArray Measure(string options, params double[][] channels) =>
        JsonNode.Parse(Run(Npy(channels), $"measure - --json {options}").Checked())["channels"].AsArray();

    // The powers are shares of the tone's.
    private static void AssertFigures(JsonNode figures, double harmonics, double noise, double spur)
    {
        Assert.Equal(10 * Math.Log10(harmonics), (double)figures["thd"], Tolerance);
        Assert.Equal(-10 * Math.Log10(noise), (double)figures["snr"], Tolerance);
        Assert.Equal(-10 * Math.Log10(noise + harmonics), (double)figures["sinad"], Tolerance);
        Assert.Equal(-10 * Math.Log10(spur), (double)figures["sfdr"], Tolerance);
    }
}
