using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>Takes a signal in blocks of any size, and hands on each segment once it is complete.</summary>
internal sealed unsafe class SegmentCutter<T>(Segmentation cut, SegmentCutter<T>.Receiver receive)
    where T : unmanaged
{
    private readonly int length = cut.Length * cut.Parts, hop = cut.Hop * cut.Parts;
    private readonly AlignedMemory memory = new((long)cut.Length * cut.Parts * sizeof(T));

    // The scalars of the next segment that came in earlier blocks.
    private int filled;

    public delegate void Receiver(T* segment);

    /// <summary>Segments that lie wholly in the block are read where they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<T> samples)
    {
        T* pending = (T*)memory.Start;
        fixed (T* block = samples)
        {
            // Where the next segment starts, counted from the start of this block.
            long start = -filled;
            for (; start + length <= samples.Length; start += hop)
            {
                if (start < 0)
                    Scalars.Copy(block + start + filled, pending + filled, length - filled);
                receive(start < 0 ? pending : block + start);
                filled = start + hop < 0 ? length - hop : 0;
                Scalars.Copy(pending + hop, pending, filled);
            }
            int rest = (int)(samples.Length - start);
            Scalars.Copy(block + start + filled, pending + filled, rest - filled);
            filled = rest;
        }
        GC.KeepAlive(memory);
    }

    /// <summary>Drops the samples of the unfinished segment.</summary>
    public void Reset() => filled = 0;
}
