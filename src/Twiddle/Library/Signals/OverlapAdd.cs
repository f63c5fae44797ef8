using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Jobs;
using Twiddle.Runtime;

namespace Twiddle.Signals;

/// <summary>
/// The inverse of the short-time transform. A piece of work is one hop of the signal with its padding. A run of pieces
/// inverts every segment that overlaps it, in order, so the bits do not depend on where runs begin.
/// </summary>
internal unsafe struct OverlapAdd<T> : ILoop
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A sample whose squared weights add up to no more than this is lost. The figure is scipy's.</summary>
    public const double LeastCover = 1e-10;

    private readonly SegmentWeights<T> weights;
    private readonly JobCode code;
    private readonly T* bins, signal;
    private readonly int segments, lead, length;

    private byte* seats;
    private long seatBytes, bufferBytes;

    /// <param name="weights">The window for the inverse.</param>
    /// <param name="bins">The spectra, one after another.</param>
    /// <param name="segments">How many there are.</param>
    /// <param name="lead">The samples of padding before the signal.</param>
    /// <param name="signal">Where it goes.</param>
    /// <param name="length">Its samples, all of which the segments cover.</param>
    public OverlapAdd(SegmentWeights<T> weights, T* bins, int segments, int lead, T* signal, int length)
    {
        (this.weights, this.segments, this.lead, this.length) = (weights, segments, lead, length);
        this.bins = bins;
        this.signal = signal;
        var upcoming = (2 * Cut.Bins, Cut.Ahead * Cut.Parts);
        var job = new WindowedSegment(Cut.Length, Cut.FftLength, Cut.IsComplex) { Upcoming = upcoming };
        code = JobCode.For<T, WindowedSegment>(job, Cut.Search);
    }

    private readonly Segmentation Cut => weights.Cut;

    private readonly long End => (long)lead + length;

    public void Run(int allowedThreads)
    {
        long hops = Integers.CeilingDivide(End, Cut.Hop);
        int threads = Team.ThreadsFor(allowedThreads, hops, (long)length * Cut.Parts);
        bufferBytes = Integers.RoundUp((long)Cut.Length * Cut.Parts * sizeof(T), Target.PageBytes);
        seatBytes = 2 * bufferBytes + Target.PageBytes;
        using var workspace = new Workspace(threads * seatBytes);
        seats = workspace.Start;
        Team.Share(this, hops, threads);

        long firstCovered = Math.Clamp(Cut.Length - Cut.Hop, lead, End);
        CorrectEdge(lead, firstCovered);
        CorrectEdge(Math.Max(firstCovered, (long)segments * Cut.Hop), End);
        GC.KeepAlive(weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    readonly void ILoop.Run(long first, long end, int seat)
    {
        // Two buffers take turns, so that each sample of the signal is written once and never read.
        T* samples = (T*)PagePhases.ClearOf(seats + seat * seatBytes, operand: weights.Start);
        T* earlier = (T*)((byte*)samples + bufferBytes);
        long hop = Cut.Hop, parts = Cut.Parts, overlap = 0;
        long from = Math.Max(first * hop, lead), to = Math.Min(end * hop, End);
        for (long segment = FirstSegmentAt(from); from < to && segment < Math.Min(end, segments); segment++)
        {
            long start = segment * hop;
            T* spectrum = bins + 2 * segment * Cut.Bins, result = signal + (start - lead) * parts;
            code.Run(spectrum, samples, weights.Start, new NextBlock(spectrum + 2L * Cut.Bins, result));

            // No later segment reaches the first hop of this one.
            long finished = segment == segments - 1 ? Cut.Length : hop;
            T* tail = earlier + hop * parts;
            Add(tail, samples, result, Math.Max(from - start, 0), Math.Min(to - start, finished), overlap);
            Add(tail, samples, samples, finished, overlap, overlap);

            T* spare = earlier;
            earlier = samples;
            samples = spare;
            overlap = Cut.Length - hop;
        }
    }

    /// <summary>
    /// Between two places in a segment, adds it to the sum of the earlier ones, which ends at a third.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Add(T* earlier, T* samples, T* sums, long from, long to, long overlap)
    {
        if (from >= to)
            return;
        long first = from * Cut.Parts, middle = Math.Clamp(overlap, from, to) * Cut.Parts, end = to * Cut.Parts;
        VectorLoop<T>.Run(new Addition<T>(earlier + first, samples + first, sums + first, middle - first));
        if (middle < end)
            Scalars.Copy(samples + middle, sums + middle, end - middle);
    }

    private readonly long FirstSegmentAt(long place) => place < Cut.Length ? 0 : (place - Cut.Length) / Cut.Hop + 1;

    /// <summary>The weights assume that as many segments overlap everywhere. Near the ends fewer do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void CorrectEdge(long from, long to)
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
                signal[(place - lead) * Cut.Parts + part] *= factor;
        }
    }
}
