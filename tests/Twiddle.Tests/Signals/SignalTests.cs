using System.Numerics;
using static Twiddle.Testing.Scipy;

namespace Twiddle.Tests.Signals;

public sealed class SignalTests
{
    private const string Signals =
        "rng = np.random.default_rng(7); x = rng.normal(size=1000) + np.arange(1000) / 300; z = x.view(complex)";

    [SkippableFact]
    public void WindowsEqualScipys()
    {
        string[] names =
        [
            "boxcar", "hann", "hamming", "blackman", "blackmanharris", "nuttall", "flattop", "bartlett",
            "kaiser:8.6", "kaiser:0", "tukey:0.3", "tukey:0", "tukey:1", "gaussian:4.5",
        ];
        var cases = (
            from name in names
            from length in new[] { 1, 3, 8, 33 }
            from isPeriodic in new[] { true, false }
            select (name, length, isPeriodic)).ToList();
        static string InPython(string name) =>
            name.Split(':') is [var kind, var number] ? $"('{kind}', {number})" : $"'{name}'";
        var calls = cases.Select(c => $"signal.get_window({InPython(c.name)}, {c.length}, {c.isPeriodic})");
        double[][] expected = Evaluate("", calls);
        foreach (var (c, weights) in cases.Zip(expected))
        {
            var window = Window.Parse(Window.Parse(c.name).ToString());
            AssertClose(weights, c.isPeriodic ? window.Periodic(c.length) : window.Symmetric(c.length), 1e-14, $"{c}");
        }
    }

    [SkippableFact]
    public void WelchEqualsScipys()
    {
        (WelchOptions Options, string Arguments)[] cases =
        [
            (new(), ""),
            (new() { SampleRate = 48000, SegmentLength = 99, Overlap = 90, Detrend = Detrend.Linear },
                "48000, nperseg=99, noverlap=90, detrend='linear'"),
            (new()
            {
                Window = Window.FlatTop,
                SegmentLength = 50,
                FftLength = 128,
                Detrend = Detrend.None,
                Scaling = SpectrumScaling.Spectrum,
            }, "window='flattop', nperseg=50, nfft=128, detrend=False, scaling='spectrum'"),
            (new() { SegmentLength = 4096 }, "nperseg=4096"),
        ];
        var calls = cases.SelectMany(c =>
            new[] { $"signal.welch(x, {c.Arguments})", $"signal.welch(z, {c.Arguments})" });
        double[][] expected = Evaluate(Signals, ["x", .. calls]);
        double[] x = expected[0];
        foreach (var (i, (options, arguments)) in cases.Index())
        {
            Check(expected[1 + 2 * i], Welch.Estimate(x, options), 1e-13);
            Check(expected[1 + 2 * i], Welch.Estimate(x.Floats(), options), 1e-5);
            Check(expected[2 + 2 * i], Welch.Estimate(x.Pairs(), options), 1e-13);
            Check(expected[2 + 2 * i], Welch.Estimate(x.Floats().Pairs(), options), 1e-5);

            void Check(double[] both, PowerSpectrum spectrum, double tolerance)
            {
                AssertClose(both[..(both.Length / 2)], spectrum.Frequencies, 1e-15, arguments);
                AssertClose(both[(both.Length / 2)..], spectrum.Power, tolerance, arguments);
            }
        }
    }

    [Fact]
    public void WelchInBlocksGivesTheSameBits()
    {
        double[] x = new Random(1).Noise(2000);
        var estimator = new WelchEstimator<double>();
        Assert.Throws<InvalidOperationException>(estimator.ToSpectrum);
        foreach (double[] block in x.Chunk(77))
            estimator.Add(block);
        Assert.Equal(14, estimator.Segments);
        Assert.Equal(Welch.Estimate(x).Power, estimator.ToSpectrum().Power);
    }

    [SkippableTheory]
    [InlineData(256, null, null, false, true)]
    [InlineData(45, 30, 64, true, true)]
    [InlineData(50, 7, null, false, false)]
    public void StftAndItsInverseEqualScipys(int length, int? overlap, int? fftLength, bool isDensity, bool padsEnds)
    {
        var options = new StftOptions
        {
            SampleRate = 8,
            Window = Window.Hamming,
            SegmentLength = length,
            Overlap = overlap,
            FftLength = fftLength,
            Scaling = isDensity ? SpectrumScaling.Density : SpectrumScaling.Spectrum,
            PadEnds = padsEnds,
        };
        // The bins are changed before the inverse, which is then more than a round trip.
        double[][] expected = Evaluate($"""
            {Signals}
            shared = dict(
                fs=8, window='hamming', nperseg={length}, noverlap={overlap?.ToString(provider: null) ?? "None"},
                nfft={fftLength ?? length}, scaling='{(isDensity ? "psd" : "spectrum")}')
            ends = dict(boundary='zeros' if {padsEnds} else None, padded={padsEnds})
            (f, t, X), (g, _, Z) = (signal.stft(s, **ends, **shared) for s in (x, z))
            X2, Z2 = X.copy(), Z.copy()
            X2[3, 1] = Z2[3, 1] = 5j
            """, ["x", "f", "t", "X.T", "g", "Z.T", $"signal.istft(X2, boundary={padsEnds}, **shared)[1][:900]",
            $"signal.istft(Z2, boundary={padsEnds}, input_onesided=False, **shared)[1][:400]"]);
        double[] x = expected[0];
        var (real, complex) = (Stft.Forward(x, options), Stft.Forward(x.Pairs(), options));
        var (realF, complexF) = (Stft.Forward(x.Floats(), options), Stft.Forward(x.Floats().Pairs(), options));
        Array[] found = [real.Frequencies, real.Times, real.Bins, complex.Frequencies, complex.Bins];
        foreach (var (i, values) in found.Index())
            AssertClose(expected[i + 1], values.Flat(), 1e-13, $"part {i}");
        AssertClose(expected[3], realF.Bins.Flat(), 1e-5);
        AssertClose(expected[5], complexF.Bins.Flat(), 1e-5);

        real.Bins[1, 3] = complex.Bins[1, 3] = new(0, 5);
        realF.Bins[1, 3] = complexF.Bins[1, 3] = new(0, 5);
        AssertClose(expected[6], Stft.InverseReal(real.Bins, 900, options), 1e-13);
        AssertClose(expected[6], Stft.InverseReal(realF.Bins, 900, options).Flat(), 1e-5);
        AssertClose(expected[7], Stft.Inverse(complex.Bins, 400, options).Flat(), 1e-13);
        AssertClose(expected[7], Stft.Inverse(complexF.Bins, 400, options).Flat(), 1e-5);
    }

    [Fact]
    public void WithoutPaddingOnlyTheSampleThatHannsWindowHidesIsLost()
    {
        double[] x = new Random(2).Noise(256);
        double[] RoundTrip(StftOptions options) => Stft.InverseReal(Stft.Forward(x, options).Bins, x.Length, options);
        AssertClose([0, .. x[1..]], RoundTrip(new() { SegmentLength = 64, PadEnds = false }), 1e-12);
        AssertClose(x, RoundTrip(new() { SegmentLength = 64, PadEnds = false, Window = Window.Hamming }), 1e-14);
        AssertClose(x, RoundTrip(new() { SegmentLength = 64 }), 1e-14);
    }

    [Fact]
    public void WelchOnAShortSignalWithAnOverlapNamesTheLength()
    {
        var error = Assert.Throws<ArgumentException>(
            "samples", () => Welch.Estimate(new double[100], new() { Overlap = 128 }));
        Assert.Contains("100 samples", error.Message);
    }

    [SkippableFact]
    public void ChirpZEqualsScipys()
    {
        double[][] expected = Evaluate(Signals,
        [
            "x",
            "signal.zoom_fft(x, [100, 130], 77, fs=1000)",
            "signal.zoom_fft(z, [-20, 35], 600, fs=1000)",
            "signal.czt(z[:40], 25, 0.8 - 0.601j, 0.9 + 0.3j)",
        ]);
        double[] x = expected[0];
        AssertClose(expected[1], ChirpZ.Zoom(x, 100, 130, 77, 1000).Flat(), 1e-11);
        AssertClose(expected[1], ChirpZ.Zoom(x.Floats(), 100, 130, 77, 1000).Flat(), 1e-6);
        AssertClose(expected[2], ChirpZ.Zoom(x.Pairs(), -20, 35, 600, 1000).Flat(), 1e-11);
        AssertClose(expected[2], ChirpZ.Zoom(x.Floats().Pairs(), -20, 35, 600, 1000).Flat(), 1e-6);
        Complex ratio = new(0.8, -0.601), start = new(0.9, 0.3);
        AssertClose(expected[3], ChirpZ.Transform(x.Pairs().AsSpan(0, 40), 25, ratio, start).Flat(), 1e-11);
        AssertClose(expected[3], ChirpZ.Transform(x.Floats().Pairs().AsSpan(0, 40), 25, ratio, start).Flat(), 1e-6);
    }

    [Fact]
    public void ALongZoomKeepsItsPhase()
    {
        const int N = 100_003;
        double[] impulse = new double[N];
        impulse[N - 1] = 1;
        var halfTurns = Enumerable.Range(0, N).Select(k => 2.0 * k / N);
        double[] expected = [.. halfTurns.SelectMany(angle => new[] { double.CosPi(angle), double.SinPi(angle) })];
        AssertClose(expected, ChirpZ.Zoom(impulse, 0, 3, N, 3).Flat(), 1e-13);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        double[] x = new double[300];
        Assert.Contains("hann", Assert.Throws<FormatException>(() => Window.Parse("kaiser")).Message);
        Assert.Throws<ArgumentOutOfRangeException>("beta", () => Window.Kaiser(double.NaN));
        Assert.Throws<ArgumentException>("samples", () => Welch.Estimate(Array.Empty<double>()));
        var noHop = Assert.Throws<ArgumentException>("options", () => Welch.Estimate(x, new() { Overlap = 256 }));
        Assert.Contains("Overlap", noHop.Message);
        var tooShort = Assert.Throws<ArgumentException>("options", () => Stft.Forward(x, new() { FftLength = 128 }));
        Assert.Contains("FftLength", tooShort.Message);
        Assert.Throws<ArgumentException>("bins", () => Stft.InverseReal(new Complex[3, 128], 10));
        Assert.Throws<ArgumentOutOfRangeException>("length", () => Stft.InverseReal(new Complex[3, 129], 257));
        var noOverlap = Assert.Throws<ArgumentException>(
            () => Stft.InverseReal(new Complex[3, 129], 10, new() { Overlap = 0 }));
        Assert.Contains("no inverse", noOverlap.Message);
        Assert.Throws<ArgumentException>("ratio", () => ChirpZ.Transform(x.Pairs(), 100, 0.9, 1));
    }
}
