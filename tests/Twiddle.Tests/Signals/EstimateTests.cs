using static Twiddle.Testing.Scipy;

namespace Twiddle.Tests.Signals;

/// <summary>Averages other than the mean of one signal's power, and the accuracy of long averages.</summary>
public sealed class EstimateTests
{
    [SkippableFact]
    public void AveragesCrossSpectraAndCoherenceEqualScipys()
    {
        double[][] expected = Evaluate(
            """
            rng = np.random.default_rng(2)
            x = rng.normal(size=20000); y = np.roll(x, 2) + rng.normal(size=20000); w = rng.uniform(size=256)
            u, v = x.view(complex), y.view(complex)
            """,
            [
                "x", "y", "w", "signal.welch(x, average='median')[1]", "signal.welch(x[:-128], average='median')[1]",
                "signal.spectrogram(x, window='hann', noverlap=128)[2].max(axis=1)", "signal.welch(x, window=w)[1]",
                "signal.csd(x, y)[1]", "signal.csd(u, v, average='median')[1]",
                "signal.coherence(x, y)[1]", "signal.coherence(u, v)[1]",
            ]);
        double[] x = expected[0], y = expected[1];
        WelchOptions median = new() { Averaging = Averaging.Median }, maximum = new() { Averaging = Averaging.Maximum };
        AssertClose(expected[3], Welch.Estimate(x, median).Power, 1e-13);
        AssertClose(expected[4], Welch.Estimate(x.Floats().AsSpan(..^128), median).Power, 1e-5);
        AssertClose(expected[5], Welch.Estimate(x, maximum).Power, 1e-13);
        AssertClose(expected[6], Welch.Estimate(x, new() { Window = Window.FromWeights(expected[2]) }).Power, 1e-13);
        AssertClose(expected[7], Welch.Cross(x, y).Power.Flat(), 1e-13);
        AssertClose(expected[7], Welch.Cross(x.Floats(), y.Floats()).Power.Flat(), 1e-5);
        AssertClose(expected[8], Welch.Cross(x.Pairs(), y.Pairs(), median).Power.Flat(), 1e-13);
        AssertClose(expected[9], Welch.Coherence(x, y).Coherence, 1e-13);
        AssertClose(expected[10], Welch.Coherence(x.Floats().Pairs(), y.Floats().Pairs()).Coherence, 1e-5);

        var estimator = new WelchEstimator<double>(maximum);
        foreach (double[] block in x.Chunk(1000))
            estimator.Add(block);
        AssertClose(expected[5], estimator.ToSpectrum().Power, 1e-13);
    }

    [Theory]
    [InlineData(Detrend.Constant)]
    [InlineData(Detrend.Linear)]
    public void AFloatSignalWithALargeOffsetKeepsItsSmallTone(Detrend detrend)
    {
        float[] x = [.. Enumerable.Range(0, 100_000).Select(i => (float)(10_000 + 0.01 * Math.Sin(0.7 * i)))];
        var options = new WelchOptions { Detrend = detrend };
        double[] inDouble = Welch.Estimate(Array.ConvertAll(x, sample => (double)sample), options).Power;
        AssertClose(inDouble, Welch.Estimate(x, options).Power, 1e-6);
    }

    [Theory]
    [InlineData(1e-30, 256, Averaging.Mean)]
    [InlineData(1e30, 256, Averaging.Mean)]
    [InlineData(1e-30, 100, Averaging.Median)]
    [InlineData(1e30, 100, Averaging.Maximum)]
    public void FloatsWhoseSquaresAreOutOfRangeKeepTheirPower(double scale, int length, Averaging averaging)
    {
        float[] x = [.. new Random(1).Noise(9000).Select(value => (float)(value * scale))];
        var options = new WelchOptions { SegmentLength = length, Averaging = averaging };
        AssertClose(Welch.Estimate(x.Flat(), options).Power, Welch.Estimate(x, options).Power, 1e-6);
    }

    [Fact]
    public void AnHourOfSegmentsSumsWithoutDrift()
    {
        // Every segment is the same, and there are as many as an hour at 48 kHz has with segments of 512.
        const int Hop = 8, HopsPerBlock = 1000, Blocks = 675;
        float[] period = new Random(3).Noise(Hop).Floats();
        float[] block = [.. Enumerable.Repeat(period, HopsPerBlock).SelectMany(samples => samples)];
        var estimator = new WelchEstimator<float>(new() { SegmentLength = 2 * Hop });
        estimator.Add(block.AsSpan(0, 2 * Hop));
        double[] first = estimator.ToSpectrum().Power;
        for (int i = 0; i < Blocks; i++)
            estimator.Add(block);
        AssertClose(first, estimator.ToSpectrum().Power, 2e-15);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        double[] x = new double[300];
        Assert.Throws<ArgumentException>("y", () => Welch.Cross(x, x.AsSpan(1)));
        Assert.Throws<ArgumentException>("options", () => Welch.Cross(x, x, new() { Averaging = Averaging.Maximum }));
        Assert.Throws<ArgumentException>(
            "options", () => Welch.Coherence(x, x, new() { Averaging = Averaging.Median }));
        Assert.Throws<ArgumentException>(
            "options", () => new WelchEstimator<double>(new() { Averaging = Averaging.Median }));
        Assert.Throws<ArgumentException>(
            "options", () => Welch.Estimate(x, new() { Window = Window.FromWeights([1]) }));
        Assert.Throws<ArgumentException>("weights", () => Window.FromWeights([1, double.NaN]));
        Assert.Throws<ArgumentException>("destination", () => Welch.Estimate(x, new double[128]));
        Assert.Throws<ArgumentException>("destination", () => Welch.Estimate(x, x.AsSpan(0, 129)));
    }
}
