using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Jobs;
using Twiddle.Signals;

namespace Twiddle;

/// <summary>
/// The short-time transform and its inverse, for a signal that arrives in blocks of any size. Your code sees the bins
/// of each frame, and may change them. Bins and samples have the bits that <see cref="Stft"/> gives, but where that
/// meets the signal's end. All compiling is done by the constructor: no other member compiles, locks or allocates, so
/// all are safe in an audio callback. It is for one thread at a time.
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
/// <typeparam name="TBin"><see cref="ComplexF"/> or <see cref="Complex"/>, in the same precision.</typeparam>
public sealed unsafe class StftFilter<T, TBin>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TBin : unmanaged
{
    private readonly Segmentation cut;
    private readonly SegmentTransform<T> transform;
    private readonly SegmentInverse<T> inverse;
    private readonly AlignedMemory pending, bins, sums;
    private readonly Action<Span<TBin>>? edit;

    /// <summary>Why there is no inverse; null if there is one.</summary>
    private readonly string? noInverse;

    // The samples of the next frame, with their padding, and the samples of silence that are still to come out.
    private int filled, silence;
    private long frames;
    private Use use;
    private bool isEditing;

    /// <param name="options">As for <see cref="Stft"/>, but that it keeps to the caller's thread.</param>
    /// <param name="edit">Is given each frame's <see cref="BinCount"/> bins, as soon as the frame is whole.</param>
    /// <param name="isComplex">Whether the samples are pairs of a real and an imaginary part, as I/Q data is.</param>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public StftFilter(StftOptions options, Action<Span<TBin>> edit, bool isComplex = false)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(edit);
        if (typeof(TBin) != (typeof(T) == typeof(float) ? typeof(ComplexF) : typeof(Complex)))
            throw new NotSupportedException("The types must be float and ComplexF, or double and Complex.");
        cut = new(options, options.Scaling, isComplex);
        transform = new(new(cut), isStream: true);
        if (SegmentWeights<T>.TryInverse(cut) is { } weights)
            inverse = new(weights, isStream: true);
        else
            noInverse = SegmentWeights<T>.NoInverse(options);
        pending = new((cut.Length + 1L) * cut.Parts * sizeof(T));
        bins = new((long)cut.Bins * sizeof(TBin));
        sums = new(inverse.RoomBytes);
        WarmUp();
        this.edit = edit;
    }

    private enum Use
    {
        None,
        Analysis,
        Filtering,
    }

    /// <summary>
    /// A sample comes out this many samples after it went in, and zeros come before the first. It is the length of a
    /// segment, or in librosa's and torch's conventions that of the FFT.
    /// </summary>
    public int Delay => cut.Length;

    /// <summary>The number of bins in a frame.</summary>
    public int BinCount => cut.Bins;

    /// <summary>Takes the next block, and gives as many samples. The spans may be the same.</summary>
    /// <exception cref="InvalidOperationException">
    /// The windows leave samples uncovered, or the signal so far went to <see cref="Add"/>.
    /// </exception>
    public void Process(ReadOnlySpan<T> input, Span<T> output)
    {
        if (noInverse is not null)
            throw new InvalidOperationException(noInverse);
        Scalars.RequireLength(output.Length, input.Length, nameof(output));
        if (input.Overlaps(output, out int shift) && shift != 0)
            throw new ArgumentException("The output partly overlaps the input.", nameof(output));
        Run(input, output, Use.Filtering);
    }

    /// <summary>Filters the next block in place.</summary>
    /// <inheritdoc cref="Process(ReadOnlySpan{T}, Span{T})" path="/exception"/>
    public void Process(Span<T> samples) => Process(samples, samples);

    /// <summary>Takes the next block of a signal whose bins are only to be seen. No inverse is computed.</summary>
    /// <exception cref="InvalidOperationException">The signal so far went to <c>Process</c>.</exception>
    public void Add(ReadOnlySpan<T> input) => Run(input, output: [], Use.Analysis);

    /// <summary>Forgets the samples so far, and starts a new signal.</summary>
    public void Reset()
    {
        RequireOutsideEdit();
        Scalars.Clear(pending.Start, pending.Bytes);
        Scalars.Clear(sums.Start, sums.Bytes);
        (filled, silence, frames, use) = (cut.Lead, Delay, 0, Use.None);
        GC.KeepAlive(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(ReadOnlySpan<T> input, Span<T> output, Use wanted)
    {
        RequireOutsideEdit();
        int parts = cut.Parts;
        if (input.Length % parts != 0)
            throw new ArgumentException("A block of complex samples needs an even number of scalars.", nameof(input));
        if (use != Use.None && use != wanted)
            throw new InvalidOperationException("A signal goes either to Add or to Process. Call Reset in between.");
        use = wanted;
        T* frame = (T*)pending.Start;
        fixed (T* from = input, to = output)
        {
            for (int done = 0, count; done < input.Length; done += count * parts)
            {
                // The mirror image of the first samples may need one more than the first frame has.
                bool reflects = cut.Reflects && frames == 0;
                int needed = reflects ? 2 * cut.Lead + 1 : cut.Length;
                count = Math.Clamp(needed - filled, 0, (input.Length - done) / parts);
                Scalars.Copy(from + done, frame + filled * parts, count * parts);
                if (use == Use.Filtering)
                    Emit(to + done, count);
                filled += count;
                if (filled < needed)
                    continue;
                for (int i = 0; reflects && i < cut.Lead * parts; i++)
                    frame[i] = frame[(2 * cut.Lead - i / parts) * parts + i % parts];
                while (filled >= cut.Length)
                    FinishFrame(frame);
            }
        }
        GC.KeepAlive(this);
    }

    /// <summary>While a frame gets its last hop, the hop that the frame before it finished goes out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Emit(T* output, int count)
    {
        int zeros = Math.Min(silence, count), parts = cut.Parts;
        silence -= zeros;
        Scalars.Clear(output, zeros * parts);
        T* finished = inverse.SumAt(frames - 1, sums.Start) + (filled - (cut.Length - cut.Hop)) * parts;
        Scalars.Copy(finished + zeros * parts, output + zeros * parts, (count - zeros) * parts);
    }

    /// <summary>If the user's code throws, the next call takes the same frame again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishFrame(T* frame)
    {
        transform.Run(frame, detrended: null, (T*)bins.Start);
        try
        {
            isEditing = true;
            edit?.Invoke(new(bins.Start, cut.Bins));
        }
        finally
        {
            isEditing = false;
        }
        if (use == Use.Filtering)
        {
            T* sum = inverse.Add((T*)bins.Start, frames, sums.Start, new(frame, frame));
            long start = frames * cut.Hop;
            inverse.CorrectEdge(sum, start, Math.Min(start + cut.Hop, cut.Length - cut.Hop), frames + 1);
        }
        frames++;
        filled -= cut.Hop;
        Scalars.Copy(frame + cut.Hop * cut.Parts, frame, filled * cut.Parts);
    }

    private void RequireOutsideEdit()
    {
        if (isEditing)
            throw new InvalidOperationException("The code that is given the bins cannot call the filter itself.");
    }

    /// <summary>Takes every path once, so that the JIT has compiled it and the system has mapped its memory.</summary>
    private void WarmUp()
    {
        var zeros = new T[(cut.Length + 1) * cut.Parts];
        Reset();
        Add(zeros);
        Reset();
        if (noInverse is null)
            Process(zeros);
        Reset();
        _ = BinCount;
    }
}
