using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Convolutions;

namespace Twiddle;

/// <summary>
/// Filters a signal that arrives in blocks of any size: y[k] = Σ taps[j]·x[k - j], with no delay of its own. All
/// compiling is done by the constructor: no other member compiles, locks or allocates, so all are safe in an audio
/// callback. It is for one thread at a time.
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed unsafe class FirFilter<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly FilterLayout<T> layout;
    private readonly SampleHistory<T> history;
    private readonly StreamSpectra<T>[] streams;
    private readonly AlignedMemory fadingOutput;
    private FilterResponse<T> current;

    // The taps that are fading out, how long that takes, and how much of it is left.
    private FilterResponse<T>? former;
    private int fadeLength, fadeLeft;

    /// <summary>
    /// With <paramref name="isComplex"/>, the taps and the samples are pairs of a real and an imaginary part, as I/Q
    /// data is.
    /// </summary>
    public FirFilter(ReadOnlySpan<T> taps, bool isComplex = false)
        : this(taps, isComplex, expected: null, isLive: true)
    {
    }

    /// <summary>
    /// A filter that is cut up to suit blocks of <paramref name="blockLength"/> samples. It still takes blocks of any
    /// size.
    /// </summary>
    [OverloadResolutionPriority(-1)]
    public FirFilter(ReadOnlySpan<T> taps, int blockLength, bool isComplex = false)
        : this(taps, isComplex, blockLength >= 1 ? blockLength : throw BadBlockLength(blockLength), isLive: true)
    {
    }

    /// <summary>
    /// A filter that is not live is for files: its calls are long, and its taps never change.
    /// </summary>
    internal FirFilter(ReadOnlySpan<T> taps, bool isComplex, int? expected, bool isLive)
    {
        if (typeof(T) != typeof(float) && typeof(T) != typeof(double))
            throw new NotSupportedException($"A filter is of float or double, not {typeof(T).Name}.");
        int parts = isComplex ? 2 : 1;
        if (taps.IsEmpty || taps.Length % parts != 0 || taps.Length > 1 << 28)
            throw new ArgumentException(
                "There must be from 1 to 2^28 scalars, and two for each complex tap.", nameof(taps));

        layout = new(taps.Length / parts, parts, expected, hasLevels: isLive);
        history = new(layout.Reach, layout.Run, parts);
        streams = Array.ConvertAll(layout.Levels, level => new StreamSpectra<T>(level, isComplex, history));
        fadingOutput = new(isLive ? (long)layout.Run * parts * sizeof(T) : 0);
        current = new(layout, history, streams);
        taps.CopyTo(current.Taps);
        current.Load();
        if (isLive)
        {
            former = new(layout, history, streams);
            WarmUp(taps);
        }
    }

    /// <summary>The number of taps.</summary>
    public int Length => layout.Taps;

    /// <summary>The filter is fastest on blocks of this many samples, or a multiple.</summary>
    public int BlockLength => layout.Run;

    /// <summary>Filters the next block. The spans have one length, and may be the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Process(ReadOnlySpan<T> input, Span<T> output)
    {
        int parts = layout.Parts;
        if (input.Length % parts != 0)
            throw new ArgumentException("A block of complex samples needs an even number of scalars.", nameof(input));
        if (output.Length != input.Length)
            throw new ArgumentException(
                $"The output has {output.Length} elements, but needs {input.Length} like the input.", nameof(output));
        if (input.Overlaps(output, out int shift) && shift != 0)
            throw new ArgumentException("The output partly overlaps the input.", nameof(output));
        fixed (T* from = input, to = output)
        {
            for (int done = 0, count; done < input.Length; done += count * parts)
            {
                // Overlap-save can start anywhere, but a level gains only from blocks that start where its own do.
                int run = layout.Bulks.Length > 0 ? layout.Run : layout.Run - (int)(history.Count % layout.Run);
                count = Math.Min((input.Length - done) / parts, run);
                history.Add(from + done, count);
                current.Write(count, to + done, nextInput: from + done + count * parts, isRemainder: done > 0);
                if (fadeLeft > 0)
                    Fade(count, to + done, isRemainder: done > 0);
            }
        }
        GC.KeepAlive(this);
    }

    /// <summary>Filters the next block in place.</summary>
    public void Process(Span<T> samples) => Process(samples, samples);

    /// <summary>
    /// Changes the taps without a click. Over the next <paramref name="fadeLength"/> samples the output moves in a
    /// straight line from that of the old taps to that of the new ones, both on the whole signal so far. A fade that is
    /// under way goes on from where it is.
    /// </summary>
    /// <param name="taps">At most <see cref="Length"/> taps. Fewer are padded with zeros.</param>
    /// <param name="fadeLength">In samples; 0 changes at once.</param>
    /// <exception cref="ArgumentException">
    /// There are too many taps or none, or the length is negative. The filter stays as it was.
    /// </exception>
    public void SetTaps(ReadOnlySpan<T> taps, int fadeLength = 512)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(fadeLength);
        if (taps.IsEmpty || taps.Length % layout.Parts != 0 || taps.Length > current.Taps.Length)
            throw new ArgumentException(
                $"There must be from 1 to {Length} taps, as many as the filter was made with, and two scalars for "
                + "each complex one.",
                nameof(taps));
        if (fadeLeft > 0)
            FreezeFade();
        else
            (current, former) = (former!, current);
        taps.CopyTo(current.Taps);
        current.Taps[taps.Length..].Clear();
        current.Load();
        fadeLeft = this.fadeLength = fadeLength;
        GC.KeepAlive(this);
    }

    /// <summary>Forgets the samples so far, as if they had been zeros. A fade ends at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset()
    {
        history.Reset();
        foreach (var stream in streams)
            stream.Reset();
        current.Forget();
        fadeLeft = 0;
        GC.KeepAlive(this);
    }

    private static ArgumentOutOfRangeException BadBlockLength(int blockLength) =>
        new(nameof(blockLength), $"A block must have at least 1 sample, not {blockLength}.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fade(int count, T* output, bool isRemainder)
    {
        T* faded = (T*)fadingOutput.Start;
        former!.Write(count, faded, nextInput: faded, isRemainder);
        double step = 1.0 / fadeLength;
        for (int sample = 0; sample < count && fadeLeft > 0; sample++)
        {
            var share = T.CreateTruncating(--fadeLeft * step);
            for (int i = sample * layout.Parts; i < (sample + 1) * layout.Parts; i++)
                output[i] += share * (faded[i] - output[i]);
        }
    }

    /// <summary>
    /// A mix of two filters' outputs is the output of that mix of their taps, which becomes what fades out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FreezeFade()
    {
        var share = T.CreateTruncating((double)fadeLeft / fadeLength);
        Span<T> faded = former!.Taps, taps = current.Taps;
        for (int i = 0; i < faded.Length; i++)
            faded[i] = taps[i] + share * (faded[i] - taps[i]);
        former.Load();
    }

    /// <summary>Takes every path once, so that the JIT has compiled it and the system has mapped its memory.</summary>
    private void WarmUp(ReadOnlySpan<T> taps)
    {
        var silence = new T[layout.Run * layout.Parts];
        SetTaps(taps);
        SetTaps(taps);
        Process(silence);
        fixed (T* output = silence)
        {
            former!.WarmUp(output);
            current.WarmUp(output);
        }
        Reset();
        _ = Length + BlockLength;
    }
}
