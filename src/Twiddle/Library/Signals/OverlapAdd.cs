using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;
using Twiddle.Runtime;

namespace Twiddle.Signals;

/// <summary>
/// The inverse of the short-time transform. A piece of work is one hop of the signal with its padding. A run of pieces
/// inverts every segment that overlaps it, in order, so the bits do not depend on where runs begin.
/// </summary>
/// <param name="inverse">The work on a segment.</param>
/// <param name="bins">The spectra, one after another.</param>
/// <param name="segments">How many there are.</param>
/// <param name="signal">Where it goes.</param>
/// <param name="length">Its samples, all of which the segments cover.</param>
internal unsafe struct OverlapAdd<T>(SegmentInverse<T> inverse, T* bins, int segments, T* signal, int length) : ILoop
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private byte* seats;

    private readonly Segmentation Cut => inverse.Cut;

    private readonly long End => (long)Cut.Lead + length;

    public void Run(int allowedThreads)
    {
        long hops = Integers.CeilingDivide(End, Cut.Hop);
        int threads = Team.ThreadsFor(allowedThreads, hops, (long)length * Cut.Parts);
        using var workspace = new Workspace(threads * inverse.RoomBytes);
        seats = workspace.Start;
        Team.Share(this, hops, threads);

        long firstCovered = Math.Clamp(Cut.Length - Cut.Hop, Cut.Lead, End);
        long endCovered = Math.Max(firstCovered, (long)segments * Cut.Hop);
        inverse.CorrectEdge(signal, Cut.Lead, firstCovered, segments);
        inverse.CorrectEdge(SampleAt(endCovered), endCovered, End, segments);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    readonly void ILoop.Run(long first, long end, int seat)
    {
        byte* room = seats + seat * inverse.RoomBytes;
        Scalars.Clear(room, inverse.RoomBytes);
        long hop = Cut.Hop, from = Math.Max(first * hop, Cut.Lead), to = Math.Min(end * hop, End);
        long firstSegment = from < Cut.Length ? 0 : (from - Cut.Length) / hop + 1;
        for (long segment = firstSegment; from < to && segment < Math.Min(end, segments); segment++)
        {
            long start = segment * hop;
            T* spectrum = bins + 2 * segment * Cut.Bins;
            T* sum = inverse.Add(spectrum, segment, room, new(spectrum + 2L * Cut.Bins, SampleAt(start)));
            long low = Math.Max(from, start), high = Math.Min(to, start + (segment == segments - 1 ? Cut.Length : hop));
            if (low < high)
                Scalars.Copy(sum + (low - start) * Cut.Parts, SampleAt(low), (high - low) * Cut.Parts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T* SampleAt(long place) => signal + (place - Cut.Lead) * Cut.Parts;
}
