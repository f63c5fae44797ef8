using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Jobs;

namespace Twiddle.Convolutions;

/// <summary>The latest samples of a stream, in one run of memory. Before its start, the stream is zero.</summary>
internal sealed unsafe class SampleHistory<T>
    where T : unmanaged
{
    /// <summary>
    /// The samples slide back only by multiples of this, so that a place in the stream keeps its alignment.
    /// </summary>
    private const int SlideUnit = 16;

    /// <summary>The least room for new samples, so that a short history seldom slides.</summary>
    private const int LeastRoom = 16384;

    private readonly AlignedMemory memory;
    private readonly long reach, capacity;
    private readonly int parts;

    // The place in the stream of the first sample in memory.
    private long oldest;

    /// <param name="reach">How many samples before the latest addition stay readable.</param>
    /// <param name="longestAddition">The most samples in one addition.</param>
    /// <param name="parts">The scalars in a sample.</param>
    public SampleHistory(long reach, int longestAddition, int parts)
    {
        this.parts = parts;
        this.reach = Integers.RoundUp(reach, SlideUnit);

        // With as much room as reach, a sample slides about once.
        capacity = this.reach + Math.Max(Math.Max(this.reach, LeastRoom), longestAddition) + SlideUnit;
        memory = new(capacity * parts * sizeof(T));
        Scalars.Clear((T*)memory.Start, capacity * parts);
        Reset();
    }

    /// <summary>How many samples there have been.</summary>
    public long Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* At(long place) => (T*)memory.Start + (place - oldest) * parts;

    public void Add(T* samples, int count)
    {
        if (Count + count - oldest > capacity)
        {
            long kept = Count / SlideUnit * SlideUnit - reach;
            Scalars.Copy(At(kept), At(oldest), (Count - kept) * parts);
            oldest = kept;
        }
        Scalars.Copy(samples, At(Count), (long)count * parts);
        Count += count;
    }

    public void Reset()
    {
        oldest = -reach;
        Count = 0;
        Scalars.Clear(At(oldest), reach * parts);
    }
}
