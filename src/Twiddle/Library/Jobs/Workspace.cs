using System.Runtime.InteropServices;
using Twiddle.Code;
using Twiddle.Planning;

namespace Twiddle.Jobs;

/// <summary>Lays buffers out in one block of memory. Each starts on a cache line.</summary>
internal unsafe struct BufferLayout
{
    /// <summary>
    /// A gap of some lines keeps buffers whose sizes are powers of two out of each other's cache sets.
    /// </summary>
    private const int Gap = 5 * Target.CacheLineBytes;

    public long Bytes { get; private set; }

    /// <summary>Adds a buffer, and returns where it starts, in bytes.</summary>
    public long Add<TElement>(long count)
        where TElement : unmanaged
    {
        long start = Bytes;
        Bytes += Integers.RoundUp(count * sizeof(TElement), Target.CacheLineBytes) + Gap;
        return start;
    }
}

/// <summary>Memory for one call of a job, with whatever was in it before. It lies outside the collected heap.</summary>
internal readonly unsafe ref struct Workspace
{
    /// <summary>Larger blocks are not kept for the next call.</summary>
    private const long LargestKept = 32 << 20;

    private readonly ScratchPool? pool;
    private readonly ScratchPool.Lease lease;

    public Workspace(long bytes)
    {
        pool = bytes <= LargestKept ? Cache.Get(default(Buffers.Key), static _ => new Buffers()).Pool : null;
        lease = pool?.Rent(Math.Max(bytes, 1)) ?? new(ScratchPool.Allocate(bytes), ScratchPool.Lease.NoSlot);
    }

    public byte* Start => lease.Start;

    public void Dispose()
    {
        if (pool is null)
            NativeMemory.AlignedFree(lease.Start);
        else
            pool.Return(lease);
    }

    private sealed class Buffers : IKept
    {
        public ScratchPool Pool { get; } = new(leastBytes: 0);

        public long Bytes => 0;

        public readonly record struct Key;
    }
}
