using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Convolutions;

/// <summary>
/// Convolution by its definition, as output[i] = Σ weights[k]·source[i + offsets[k]] over real scalars. A complex tap is two real
/// weights: one on the signal, and one on a copy of it that is multiplied by i.
/// </summary>
internal sealed class DirectFilter<T> : IBlockFilter<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T[] weights, signalAndRotated;
    private readonly int[] offsets;

    /// <summary>Each tap has a delay in samples, and the last has the longest.</summary>
    public DirectFilter(ReadOnlySpan<T> taps, int[] delays, int blockLength)
    {
        BlockLength = blockLength;
        int parts = taps.Length / delays.Length, windowScalars = (blockLength + delays[^1]) * parts;
        (weights, offsets, signalAndRotated) = (taps.ToArray(), new int[taps.Length], parts == 2 ? new T[2L * windowScalars] : []);
        for (int k = 0; k < offsets.Length; k++)
            offsets[k] = (delays[^1] - delays[k / parts]) * parts + k % parts * windowScalars;
    }

    public int BlockLength { get; }

    public void Apply(ReadOnlySpan<T> window, Span<T> output)
    {
        if (signalAndRotated.Length > 0)
        {
            window.CopyTo(signalAndRotated);
            var rotated = signalAndRotated.AsSpan(signalAndRotated.Length / 2);
            for (int i = 0; i < window.Length; i += 2)
                (rotated[i], rotated[i + 1]) = (-window[i + 1], window[i]);
            window = signalAndRotated;
        }
        Sum(window, weights, offsets, output);
    }

    // Four vectors at a time hide the latency of an addition. All three loops round alike, so a block's length changes no bit.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum(ReadOnlySpan<T> source, T[] weights, int[] offsets, Span<T> output)
    {
        int i = 0, width = Vector<T>.Count;
        for (; i + 4 * width <= output.Length; i += 4 * width)
        {
            Vector<T> a = default, b = default, c = default, d = default;
            for (int k = 0; k < weights.Length; k++)
            {
                var run = source.Slice(i + offsets[k], 4 * Vector<T>.Count);
                var weight = new Vector<T>(weights[k]);
                a += weight * new Vector<T>(run);
                b += weight * new Vector<T>(run[Vector<T>.Count..]);
                c += weight * new Vector<T>(run[(2 * Vector<T>.Count)..]);
                d += weight * new Vector<T>(run[(3 * Vector<T>.Count)..]);
            }
            a.CopyTo(output[i..]);
            b.CopyTo(output[(i + width)..]);
            c.CopyTo(output[(i + 2 * width)..]);
            d.CopyTo(output[(i + 3 * width)..]);
        }
        for (; i + width <= output.Length; i += width)
        {
            Vector<T> sum = default;
            for (int k = 0; k < weights.Length; k++)
                sum += weights[k] * new Vector<T>(source[(i + offsets[k])..]);
            sum.CopyTo(output[i..]);
        }
        for (; i < output.Length; i++)
        {
            var sum = T.Zero;
            for (int k = 0; k < weights.Length; k++)
                sum += weights[k] * source[i + offsets[k]];
            output[i] = sum;
        }
    }
}
