using System.Runtime.InteropServices;
using Twiddle.Jobs;
using Twiddle.Tests.Signals;
using static Twiddle.Testing.Scipy;

namespace Twiddle.Tests.Jobs;

/// <summary>What every job promises when it writes to the caller's span.</summary>
public sealed class JobTests
{
    private const int Length = 140_001, Rows = 331, Columns = 401;

    private static readonly float[] Taps = new Random(2).Noise(99).Floats();

    private static readonly Dictionary<string, Func<int, (int Scalars, Job Run)>> Jobs = new()
    {
        ["overlap-save"] = threads => Convolve(new() { Method = ConvolutionMethod.Fft, Threads = threads }),
        ["direct sum"] = threads => Convolve(new() { Method = ConvolutionMethod.Direct, Threads = threads }),
        ["2-D"] = threads => ConvolveImage(new() { Mode = ConvolutionMode.Same, Threads = threads }),
        ["equal lengths"] = threads => Autocorrelate(new() { Threads = threads }),
        ["mean"] = threads => Average(new() { Threads = threads }),
        ["median"] = threads => Average(new() { Averaging = Averaging.Median, Threads = threads }),
        ["STFT"] = threads => ShortTime(new() { Threads = threads }),
        ["inverse STFT"] = threads => Invert(new() { Overlap = 200, Threads = threads }),
        ["power"] = threads => Powers(new() { Convention = StftConvention.Torch, Threads = threads }),
        ["mel"] = threads => Bands(new() { SampleRate = 8000, Convention = StftConvention.Torch, Threads = threads }),
        ["Hilbert"] = _ => (2048, (x, y) => Hilbert.AnalyticSignal(x[^1024..], MemoryMarshal.Cast<float, ComplexF>(y))),
        ["resampling"] = _ => (134, (x, y) => Resampling.Resample(x[^1024..], y)),
    };

    private delegate void Job(ReadOnlySpan<float> signal, Span<float> result);

    public static TheoryData<string> Names => [.. Jobs.Keys];

    [SkippableTheory, MemberData(nameof(Names))]
    public void ItStaysInItsSpansAndThreadsChangeNoBit(string name)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs mprotect.");
        float[] signal = new Random(1).Noise(Length).Floats();
        var (scalars, job) = Jobs[name](1);
        float[] expected = new float[scalars];
        job(signal, expected);
        foreach (var (endsAtGuard, threads) in new[] { (true, 1), (false, 3) })
        {
            using var pages = new GuardedPages(endsAtGuard);
            var input = MemoryMarshal.Cast<byte, float>(pages.Allocate(Length * sizeof(float)));
            var output = MemoryMarshal.Cast<byte, float>(pages.Allocate(scalars * sizeof(float)));
            signal.CopyTo(input);
            output.Fill(float.NaN);
            Jobs[name](threads).Run(input, output);
            Assert.True(input.SequenceEqual(signal), "The input has changed.");
            Assert.True(output.SequenceEqual(expected), $"The result differs with {threads} threads.");
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void ARepeatedCallAllocatesNothing(string name)
    {
        var (scalars, job) = Jobs[name](1);
        float[] signal = new float[Length], result = new float[scalars];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            job(signal, result);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The tests that run beside this one may clear the cache, or fill it.
        Assert.Contains(0, Enumerable.Range(0, 20).Select(_ => Allocated()));
    }

    [Fact]
    public void CallsThatShareAResponseAllocateNothing()
    {
        var options = new ConvolutionOptions { Method = ConvolutionMethod.Fft };
        float[] signal = new float[Length], result = new float[2 * Length];
        long Allocated(int length)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Convolution.Linear(signal.AsSpan(0, length), Taps, result.AsSpan(0, length + Taps.Length - 1), options);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // Lone blocks and runs of blocks have code of their own, and equal responses.
        foreach (int length in (int[])[400, 900, 1900, 3900, Length])
            Assert.Contains(0, Enumerable.Range(0, 20).Select(_ => Allocated(length)));
    }

    [Fact]
    public void ALongCallGivesWhatAShortOneDoes()
    {
        const int Long = 400_000, Short = 5000;
        double[] x = new Random(3).Noise(Long), taps = x[..200];
        AssertClose(
            Convolution.Linear(x.AsSpan(^Short), taps)[200..], Convolution.Linear(x, taps)[^(Short - 1)..], 1e-14);

        var bins = Stft.Forward(x).Bins;
        var first = Stft.Forward(x.AsSpan(0, Short)).Bins;
        int[] columns = [.. Enumerable.Range(0, first.GetLength(1))];
        AssertClose(
            Array.ConvertAll(columns, bin => first[9, bin]).Flat(),
            Array.ConvertAll(columns, bin => bins[9, bin]).Flat(),
            1e-14);
        AssertClose(x, Stft.InverseReal(bins, Long), 1e-14);
    }

    private static (int, Job) Convolve(ConvolutionOptions options) =>
        (Length + Taps.Length - 1, (x, y) => Convolution.Linear(x, Taps, y, options));

    private static (int, Job) ConvolveImage(ConvolutionOptions options) =>
        (Rows * Columns, (x, y) =>
            Convolution.Linear(x[^(Rows * Columns)..], [Rows, Columns], Taps, [9, 11], y, options));

    private static (int, Job) Autocorrelate(ConvolutionOptions options) =>
        (2 * 65_000 - 1, (x, y) => Convolution.Correlate(x[..65_000], x[^65_000..], y, options));

    private static (int, Job) Average(WelchOptions options) =>
        (2 * Welch.CountBins(Length, options), (x, y) =>
            Welch.Estimate(x, MemoryMarshal.Cast<float, double>(y), options));

    private static (int, Job) ShortTime(StftOptions options)
    {
        var (segments, bins) = Stft.ResultShape(Length, options);
        return (2 * segments * bins, (x, y) => Stft.Forward(x, MemoryMarshal.Cast<float, ComplexF>(y), options));
    }

    private static (int, Job) Powers(StftOptions options)
    {
        var (segments, bins) = Stft.ResultShape(Length, options);
        return (segments * bins, (x, y) => Stft.Power(x, y, options));
    }

    private static (int, Job) Bands(StftOptions options)
    {
        var mel = new MelSpectrogram<float>(options, new() { Bands = 37 });
        return (mel.CountFrames(Length) * mel.Frequencies.Count, mel.Compute);
    }

    private static (int, Job) Invert(StftOptions options)
    {
        const int Samples = 29_999;
        var (segments, bins) = Stft.ResultShape(Samples, options);
        return (Samples, (x, y) =>
            Stft.InverseReal(MemoryMarshal.Cast<float, ComplexF>(x[^(2 * segments * bins)..]), y, options));
    }
}
