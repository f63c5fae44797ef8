using System.Numerics;
using System.Runtime;
using System.Runtime.InteropServices;

namespace Twiddle.Tests.Signals;

[Trait("Speed", "Quick")]
public sealed class StftFilterTests
{
    [Theory]
    [InlineData(StftConvention.Scipy, 256, 256, 64, true, false)]
    [InlineData(StftConvention.Scipy, 30, 37, 7, false, false)]
    [InlineData(StftConvention.Scipy, 16, 16, 16, true, true)]
    [InlineData(StftConvention.Librosa, 11, 16, 4, true, false)]
    [InlineData(StftConvention.Torch, 16, 16, 1, true, false)]
    [InlineData(StftConvention.Torch, 16, 16, 13, true, true)]
    [InlineData(StftConvention.Torch, 10, 15, 5, true, false)]
    [InlineData(StftConvention.Torch, 2, 2, 1, true, false)]
    public void BlocksOfAnySizeGiveTheBitsOfTheWholeSignal(
        StftConvention convention, int length, int fftLength, int hop, bool padsEnds, bool isComplex)
    {
        var options = new StftOptions
        {
            Convention = convention,
            Window = Window.Hamming,
            SegmentLength = length,
            FftLength = fftLength,
            Overlap = length - hop,
            PadEnds = padsEnds,
        };
        var random = new Random(length);
        int parts = isComplex ? 2 : 1, samples = 9 * fftLength + 3;
        float[] signal = random.Noise(samples * parts).Floats();
        var bins = (isComplex ? Stft.Forward(signal.Pairs(), options) : Stft.Forward(signal, options)).Bins;
        ComplexF[] expectedBins = [.. bins.Cast<ComplexF>()];
        int binCount = bins.GetLength(1);
        for (int frame = 0; frame < bins.GetLength(0); frame++)
            bins[frame, 1] *= frame;

        // Without padding, the last segment may end before the signal does.
        int kept = samples - fftLength;
        float[] expected = isComplex
            ? MemoryMarshal.Cast<ComplexF, float>(Stft.Inverse(bins, kept, options).AsSpan()).ToArray()
            : Stft.InverseReal(bins, kept, options);

        List<ComplexF> seen = [];
        var filter = new StftFilter<float, ComplexF>(options, Edit, isComplex);
        Assert.Equal(convention == StftConvention.Scipy ? length : fftLength, filter.Delay);
        Assert.Equal(binCount, filter.BinCount);
        foreach (int longest in (int[])[1, 3 * fftLength])
        {
            float[] output = [.. signal];
            for (int start = 0, count; start < samples; start += count)
            {
                count = Math.Min(random.Next(longest + 1), samples - start);
                filter.Process(output.AsSpan(start * parts, count * parts));
            }
            Assert.Equal([.. new float[filter.Delay * parts], .. expected], output[..((filter.Delay + kept) * parts)]);
            AssertBinsAndReset();
        }
        filter.Add(signal);
        AssertBinsAndReset();

        void Edit(Span<ComplexF> frame)
        {
            int number = seen.Count / binCount;
            seen.AddRange(frame);
            frame[1] *= number;
        }

        void AssertBinsAndReset()
        {
            int lead = padsEnds ? filter.Delay / 2 : 0;
            Assert.Equal(expectedBins[..(((samples + lead - filter.Delay) / hop + 1) * binCount)], seen);
            seen.Clear();
            filter.Reset();
        }
    }

    [Theory]
    [InlineData(512)]
    [InlineData(134)]
    public void AfterItsConstructorItNeitherAllocatesNorCompiles(int length)
    {
        var options = new StftOptions { SegmentLength = length, Convention = StftConvention.Torch };
        double[] block = new Random(1).Noise(100);
        Action<Span<Complex>> edit = bins => bins[0] = default;
        edit(new Complex[1]);
        var filter = new StftFilter<double, Complex>(options, edit);
        Assert.Equal((0, 0), Work(filter, block));

        // This method is compiled as a whole before it starts to count.
        static (long Bytes, long Methods) Work(StftFilter<double, Complex> filter, double[] block)
        {
            long methods = JitInfo.GetCompiledMethodCount(currentThread: true);
            long bytes = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < 100; i++)
                filter.Process(block);
            filter.Reset();
            filter.Add(block);
            bytes = GC.GetAllocatedBytesForCurrentThread() - bytes;
            return (bytes, JitInfo.GetCompiledMethodCount(currentThread: true) - methods);
        }
    }

    [Fact]
    public void MisuseIsRefused()
    {
        int frames = 0;
        double[] block = new double[32];
        var options = new StftOptions { SegmentLength = 16, PadEnds = false };
        var uncovered = new StftFilter<double, Complex>(options with { Overlap = 0 }, _ => frames++);
        Assert.Contains("no inverse", Assert.Throws<InvalidOperationException>(() => uncovered.Process(block)).Message);
        uncovered.Add(block);
        Assert.Equal(2, frames);

        StftFilter<double, Complex>? filter = null;
        filter = new(options, _ => filter!.Reset());
        Assert.Throws<ArgumentException>(() => filter.Process(block, new double[31]));
        Assert.Throws<ArgumentException>(() => filter.Process(block.AsSpan(1), block.AsSpan(0, 31)));
        Assert.Contains("itself", Assert.Throws<InvalidOperationException>(() => filter.Add(block)).Message);
        Assert.Contains("Reset", Assert.Throws<InvalidOperationException>(() => filter.Process(block)).Message);
        Assert.Throws<NotSupportedException>(() => new StftFilter<float, Complex>(options, _ => { }));
    }
}
