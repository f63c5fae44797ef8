using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle.Convolutions;

/// <summary>
/// The work of <see cref="Convolution"/> in one precision; a sample is a <typeparamref name="T"/> or a complex pair of them.
/// Laid out with the strides of their full convolution, arrays of any rank convolve as 1-D signals do (Kronecker substitution).
/// </summary>
internal static class Convolver<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int DirectBlockLength = 2048;

    public static TSample[] Linear<TSample>(
        ReadOnlySpan<TSample> a, int[] shapeA, ReadOnlySpan<TSample> b, int[] shapeB, ConvolutionMode mode, ConvolutionMethod? method = null)
        where TSample : unmanaged
    {
        var region = Check(a.Length, shapeA, b.Length, shapeB, mode);
        return a.Length >= b.Length ? Filter(a, shapeA, b, shapeB, region, method) : Filter(b, shapeB, a, shapeA, region, method);
    }

    /// <summary>Reversing a row-major array reverses each of its axes.</summary>
    public static TSample[] Correlate<TSample>(ReadOnlySpan<TSample> a, int[] shapeA, ReadOnlySpan<TSample> b, int[] shapeB, ConvolutionMode mode)
        where TSample : unmanaged
    {
        Span<TSample> reversed = b.ToArray();
        reversed.Reverse();
        var scalars = Scalars(reversed);
        for (int i = 1; IsComplex<TSample>() && i < scalars.Length; i += 2)
            scalars[i] = -scalars[i];
        return Linear(a, shapeA, reversed, shapeB, mode);
    }

    public static TSample[] Circular<TSample>(ReadOnlySpan<TSample> a, int[] shapeA, ReadOnlySpan<TSample> b, int[] shapeB) where TSample : unmanaged
    {
        int[] full = Check(a.Length, shapeA, b.Length, shapeB, ConvolutionMode.Full).FullShape, shape = [.. shapeA.Zip(shapeB, Math.Max)];
        int size = Grid.Size(shape), fullSize = Grid.Size(full), span = Grid.Extent(a.Length >= b.Length ? shapeB : shapeA, full);
        var costs = new Costs(IsComplex<TSample>());
        var result = new TSample[size];
        if (costs.WholeFft(size) < costs.Cheapest(fullSize, Math.Min(a.Length, b.Length), span, fullSize).Cost)
        {
            var filter = new CyclicFilter<T>(Scalars(Grid.Embed(b, shapeB, shape, size)), shape, costs.IsComplex);
            filter.Convolve(Scalars(Grid.Embed(a, shapeA, shape, size))).CopyTo(Scalars(result.AsSpan()));
            return result;
        }

        // With a short filter it is cheaper to wrap the linear convolution round.
        ReadOnlySpan<TSample> linear = Linear(a, shapeA, b, shapeB, ConvolutionMode.Full);
        foreach (var (row, offset) in Grid.RowOffsets(full, shape).Index())
        {
            var from = Scalars(linear.Slice(row * full[^1], full[^1]));
            var to = Scalars(result.AsSpan(offset, shape[^1]));
            for (int i = 0; i < from.Length; i++)
                to[i < to.Length ? i : i - to.Length] += from[i];
        }
        return result;
    }

    private static TSample[] Filter<TSample>(
        ReadOnlySpan<TSample> signal, int[] signalShape, ReadOnlySpan<TSample> taps, int[] tapsShape, Region region, ConvolutionMethod? method)
        where TSample : unmanaged
    {
        int[] frame = region.FullShape;
        int span = Grid.Extent(tapsShape, frame), start = Grid.Offset(region.Start, frame), outputs = Grid.Extent(region.Shape, frame);
        signal = Grid.Embed(signal, signalShape, frame, Grid.Extent(signalShape, frame));
        var result = new TSample[outputs];
        var output = Scalars(result.AsSpan());
        var costs = new Costs(IsComplex<TSample>());

        // The tail of a circular convolution may wrap round onto the entries that are not kept.
        int wholeSize = Math.Max(Math.Max(signal.Length, span), Math.Max(start + outputs, Grid.Size(frame) - start));
        int parts = costs.IsComplex ? 2 : 1;
        method ??= costs.Cheapest(outputs, taps.Length, span, wholeSize).Method;
        if (method == ConvolutionMethod.Direct)
        {
            int[] delays = [.. Grid.RowOffsets(tapsShape, frame).SelectMany(offset => Enumerable.Range(offset, tapsShape[^1]))];
            var direct = new DirectFilter<T>(Scalars(taps), delays, Math.Min(outputs, Math.Max(span, DirectBlockLength)));
            InBlocks(direct, Scalars(signal), (start - span + 1) * parts, (span - 1) * parts, direct.BlockLength * parts, output);
        }
        else
        {
            int size = method == ConvolutionMethod.WholeFft ? 2 * Fft.NextFastLength((wholeSize + 1) / 2) : costs.BlockSize(outputs, span);
            var cyclic = new CyclicFilter<T>(Scalars(Grid.Embed(taps, tapsShape, frame, span)), [size], costs.IsComplex);
            if (method == ConvolutionMethod.WholeFft)
                cyclic.Convolve(Scalars(signal)).Slice(start * parts, output.Length).CopyTo(output);
            else
                InBlocks(cyclic, Scalars(signal), (start - span + 1) * parts, (span - 1) * parts, cyclic.BlockLength * parts, output);
        }
        return Grid.Extract(result, region.Shape, frame);
    }

    // All in scalars. The first window starts at `first`; outside its ends the signal is zero.
    private static void InBlocks(IBlockFilter<T> filter, ReadOnlySpan<T> signal, int first, int history, int block, Span<T> output)
    {
        Span<T> padded = new T[history + block];
        for (int done = 0; done < output.Length; done += block)
        {
            int count = Math.Min(block, output.Length - done), from = first + done, to = from + history + count;
            var window = signal[Math.Max(from, 0)..Math.Min(to, signal.Length)];
            if (window.Length < to - from)
            {
                padded.Clear();
                window.CopyTo(padded[Math.Max(-from, 0)..]);
                window = padded[..(to - from)];
            }
            filter.Apply(window, output.Slice(done, count));
        }
    }

    private static Region Check(int a, int[] shapeA, int b, int[] shapeB, ConvolutionMode mode)
    {
        if (a == 0 || b == 0)
            throw new ArgumentException("An input of a convolution must not be empty.", a == 0 ? nameof(a) : nameof(b));
        var region = new Region(shapeA, shapeB, mode);
        if (a != Grid.Size(shapeA))
            throw new ArgumentException($"The first input has {a} entries, but its shape has {Grid.Size(shapeA)}.", nameof(a));
        return b == Grid.Size(shapeB) ? region : throw new ArgumentException($"The second input has {b} entries, but its shape has {Grid.Size(shapeB)}.", nameof(b));
    }

    private static bool IsComplex<TSample>() => typeof(TSample) != typeof(T);

    private static Span<T> Scalars<TSample>(Span<TSample> samples) where TSample : unmanaged => MemoryMarshal.Cast<TSample, T>(samples);

    private static ReadOnlySpan<T> Scalars<TSample>(ReadOnlySpan<TSample> samples) where TSample : unmanaged => MemoryMarshal.Cast<TSample, T>(samples);
}
