using System.Numerics;
using Twiddle.Convolutions;

namespace Twiddle;

/// <summary>
/// Filters a signal that arrives in blocks of any size: y[k] = Σ taps[j]·x[k - j], with no delay of its own and no allocation per
/// block. It is for one thread at a time.
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class FirFilter<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int DirectBlockLength = 2048;
    private readonly DirectFilter<T> direct;
    private readonly CyclicFilter<T>? cyclic;
    private readonly int parts, history;

    // From this many samples on, a block is cheaper by two transforms than by the direct sum.
    private readonly double breakEven;

    // The samples that the taps still reach, and then the block.
    private readonly T[] window;

    /// <summary>With <paramref name="isComplex"/>, the taps and the samples are pairs of a real and an imaginary part, as I/Q data is.</summary>
    public FirFilter(ReadOnlySpan<T> taps, bool isComplex = false)
    {
        if (typeof(T) != typeof(float) && typeof(T) != typeof(double))
            throw new NotSupportedException($"A filter is of float or double, not {typeof(T).Name}.");
        parts = isComplex ? 2 : 1;
        if (taps.IsEmpty || taps.Length % parts != 0 || taps.Length > 1 << 28)
            throw new ArgumentException("There must be from 1 to 2^28 scalars, and two for each complex tap.", nameof(taps));
        Length = taps.Length / parts;
        var costs = new Costs(isComplex);
        int size = costs.BlockSize(outputs: 1L << 40, Length);
        breakEven = 2 * costs.Transform(size) / costs.Direct(1, Length);
        cyclic = breakEven < size - Length + 1 ? new(taps, [size], isComplex) : null;
        direct = new(taps, [.. Enumerable.Range(0, Length)], cyclic is null ? DirectBlockLength : (int)breakEven + 1);
        BlockLength = cyclic?.BlockLength ?? direct.BlockLength;
        history = taps.Length - parts;
        window = new T[history + BlockLength * parts];
        // Plans compile when they first run, and that should not be in an audio callback.
        cyclic?.Convolve([]);
    }

    /// <summary>The number of taps.</summary>
    public int Length { get; }

    /// <summary>The filter is fastest on blocks of this many samples, or a multiple.</summary>
    public int BlockLength { get; }

    /// <summary>Filters the next block. The spans have one length, and may be the same.</summary>
    public void Process(ReadOnlySpan<T> input, Span<T> output)
    {
        if (input.Length % parts != 0)
            throw new ArgumentException("A block of complex samples needs an even number of scalars.", nameof(input));
        if (output.Length != input.Length)
            throw new ArgumentException($"The output has {output.Length} elements, but needs {input.Length} like the input.", nameof(output));
        if (input.Overlaps(output, out int shift) && shift != 0)
            throw new ArgumentException("The output partly overlaps the input.", nameof(output));
        for (int done = 0, count; done < input.Length; done += count)
        {
            count = Math.Min(input.Length - done, BlockLength * parts);
            input.Slice(done, count).CopyTo(window.AsSpan(history));
            IBlockFilter<T> filter = cyclic is not null && count / parts >= breakEven ? cyclic : direct;
            filter.Apply(window.AsSpan(0, history + count), output.Slice(done, count));
            window.AsSpan(count, history).CopyTo(window);
        }
    }

    /// <summary>Filters the next block in place.</summary>
    public void Process(Span<T> samples) => Process(samples, samples);

    /// <summary>Forgets the samples so far, as if they had been zeros.</summary>
    public void Reset() => Array.Clear(window);
}
