using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>
/// From spectra back to a signal, a hop at a time. The transform's own stores add each segment to the sum of the
/// earlier ones. Two buffers take turns to hold that sum, each with a hop of zeros after it.
/// </summary>
internal readonly unsafe struct SegmentInverse<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A sample whose squared weights add up to no more than this is lost. The figure is scipy's.</summary>
    public const double LeastCover = 1e-10;

    private readonly SegmentWeights<T> weights;
    private readonly JobCode code;
    private readonly long bufferBytes;

    /// <param name="weights">The window for the inverse.</param>
    /// <param name="isStream">Whether one thread runs it, and may not compile, lock or allocate.</param>
    public SegmentInverse(SegmentWeights<T> weights, bool isStream = false)
    {
        this.weights = weights;
        var upcoming = (2 * Cut.Bins, Cut.Ahead * Cut.Parts);
        var job = new WindowedSegment(Cut.Length, Cut.FftLength, Cut.IsComplex) { Upcoming = upcoming };
        code = JobCode.For<T, WindowedSegment>(job, Cut.Search);
        if (isStream)
            code = code.ForStream();
        bufferBytes = Integers.RoundUp(((long)Cut.Length + Cut.Hop) * Cut.Parts * sizeof(T), Target.CacheLineBytes);
    }

    public Segmentation Cut => weights.Cut;

    /// <summary>The memory of the two buffers. It must start as zeros.</summary>
    public long RoomBytes => 2 * bufferBytes;

    /// <summary>The sum that starts with a segment. No later segment reaches its first hop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* SumAt(long segment, byte* room) => (T*)(room + (segment & 1) * bufferBytes);

    /// <summary>Makes the <see cref="SumAt"/> a segment, from its spectrum and the sum at the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Add(T* spectrum, long segment, byte* room, NextBlock next)
    {
        T* sum = SumAt(segment, room);
        code.Run(spectrum, sum, weights.Start, next, SumAt(segment - 1, room) + Cut.Hop * Cut.Parts);
        GC.KeepAlive(weights);
        return sum;
    }

    /// <summary>The weights assume that as many segments overlap everywhere. Near the ends fewer do.</summary>
    /// <param name="samples">The samples to correct.</param>
    /// <param name="from">The place of the first, in the padded signal.</param>
    /// <param name="to">The place after the last.</param>
    /// <param name="segments">How many segments there are.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CorrectEdge(T* samples, long from, long to, long segments)
    {
        for (long place = from; place < to; place++)
        {
            var (last, phase) = Math.DivRem(place, Cut.Hop);
            double cover = 0;
            long latestStart = Math.Min(last, segments - 1) * Cut.Hop;
            for (long i = place - latestStart; i <= place && i < Cut.Length; i += Cut.Hop)
                cover += Cut.Weights[i] * Cut.Weights[i];
            var factor = T.CreateTruncating(weights.Cover[phase] / (cover > LeastCover ? cover : 1));
            for (int part = 0; part < Cut.Parts; part++)
                *samples++ *= factor;
        }
    }
}
