using Twiddle.Signals;
using static Twiddle.Testing.Scipy;

namespace Twiddle.Tests.Signals;

/// <summary>Welch's mean of a real signal, which transforms two segments at a time.</summary>
public sealed class PairedSegmentTests
{
    [SkippableTheory]
    [InlineData(128, 128, 1, Detrend.Constant)]
    [InlineData(101, 256, 2, Detrend.Linear)]
    [InlineData(640, 640, 63, Detrend.None)]
    [InlineData(1000, 3584, 65, Detrend.Constant)]
    [InlineData(16384, 16384, 3, Detrend.Constant)]
    public void AnyNumberOfSegmentsEqualsScipys(int length, int fftLength, int segments, Detrend detrend)
    {
        var options = new WelchOptions { SegmentLength = length, FftLength = fftLength, Detrend = detrend };
        int samples = length + (segments - 1) * (length - length / 2);
        string trend = detrend == Detrend.None ? "False" : $"'{detrend.ToString().ToLowerInvariant()}'";
        double[][] expected = Evaluate(
            $"x = 1 + np.random.default_rng(4).normal(size={samples})",
            ["x", $"signal.welch(x, nperseg={length}, nfft={fftLength}, detrend={trend})[1]"]);

        Assert.NotNull(PairOrder<double>.IfItSuits(new(options, options.Scaling, isComplex: false)));
        AssertClose(expected[1], Welch.Estimate(expected[0], options).Power, 1e-13);
        AssertClose(expected[1], Welch.Estimate(expected[0].Floats(), options).Power, 1e-5);
    }

    [Fact]
    public void ReadingAnEstimateBetweenTheHalvesOfAPairChangesNothing()
    {
        const int Hop = 128, Segments = 131;
        float[] x = new Random(5).Noise((Segments + 1) * Hop).Floats();
        var estimator = new WelchEstimator<float>();
        estimator.Add(x.AsSpan(0, Hop));
        for (int end = 2 * Hop; end <= x.Length; end += Hop)
        {
            estimator.Add(x.AsSpan(end - Hop, Hop));
            Assert.Equal(Welch.Estimate(x.AsSpan(0, end)).Power, estimator.ToSpectrum().Power);
        }
    }
}
