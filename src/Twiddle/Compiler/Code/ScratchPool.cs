using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twiddle.Code;

/// <summary>
/// Buffers of scratch, one for each caller that there has been at once. They belong to no thread, so a new thread finds
/// one ready, and they lie outside the collected heap. Nothing here waits, so <see cref="Thread.Interrupt"/> cannot end
/// a call.
/// </summary>
internal sealed unsafe class ScratchPool(long leastBytes)
{
    /// <summary>Needs up to this size are met from <see cref="Small"/>.</summary>
    public const int LargestSmall = 256 << 10;

    /// <summary>A larger buffer has only the size that is asked for.</summary>
    private const long LargestRounded = 64 << 20;

    /// <summary>Threads whose numbers differ by this many share a hint. A power of two.</summary>
    private const int HintCount = 64;

    /// <summary>For each power of two, the pool for needs up to it, while any code holds that.</summary>
    private static readonly WeakReference<ScratchPool>?[] Large = new WeakReference<ScratchPool>?[64];

    private static long totalBytes;

    private readonly Slot[] slots = new Slot[MostCallers];

    /// <summary>The slot that each thread had last, whose buffer may still be in its cache.</summary>
    private readonly byte[] hints = new byte[HintCount];

    /// <summary>Leaves every slot taken, so that a call from another finalizer gets a buffer of its own.</summary>
    ~ScratchPool()
    {
        for (int i = 0; i < slots?.Length; i++)
        {
            if (slots[i].TryTake())
                slots[i].Free();
        }
    }

    /// <summary>How many callers at once are provided for. Any others get memory for one call.</summary>
    public static int MostCallers { get; } = Math.Clamp(2 * Environment.ProcessorCount, 8, byte.MaxValue);

    /// <summary>The buffers that all short transforms share, so that they stay in the cache.</summary>
    public static ScratchPool Small { get; } = new(LargestSmall);

    /// <summary>What all pools hold.</summary>
    public static long TotalBytes => Volatile.Read(ref totalBytes);

    /// <summary>
    /// A pool for the caller to hold. Code with like needs shares one, so a new length finds its pages mapped, and a
    /// plan's two directions have one scratch. Pages that nobody uses take no memory.
    /// </summary>
    public static ScratchPool For(long bytes)
    {
        if (bytes <= LargestSmall)
            return Small;
        int doublings = (int)long.Log2(bytes - 1) + 1;
        if (Large[doublings]?.TryGetTarget(out var known) == true)
            return known!;
        var pool = new ScratchPool(leastBytes: Math.Min(1L << doublings, LargestRounded));
        Large[doublings] = new(pool);
        return pool;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lease Rent(long bytes)
    {
        int thread = Environment.CurrentManagedThreadId & (HintCount - 1);
        int index = hints[thread];
        ref Slot slot = ref slots[index];
        if (!slot.TryTake())
            return RentAnother(thread, bytes);
        return slot.Bytes >= bytes ? new(slot.Start, index) : Enlarge(index, bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Return(Lease lease)
    {
        if (lease.Slot == Lease.NoSlot)
            NativeMemory.AlignedFree(lease.Start);
        else
            slots[lease.Slot].Release();
        GC.KeepAlive(this);
    }

    /// <summary>Memory that is in no pool, for <see cref="NativeMemory.AlignedFree"/> to free.</summary>
    public static byte* Allocate(long bytes)
    {
        MemoryLimit.Require(bytes);
        return (byte*)NativeMemory.AlignedAlloc(checked((nuint)bytes), Target.CacheLineBytes);
    }

    private Lease RentAnother(int thread, long bytes)
    {
        for (int index = 0; index < slots.Length; index++)
        {
            if (!slots[index].TryTake())
                continue;
            hints[thread] = (byte)index;
            return slots[index].Bytes >= bytes ? new(slots[index].Start, index) : Enlarge(index, bytes);
        }
        return new(Allocate(bytes), Lease.NoSlot);
    }

    private Lease Enlarge(int index, long bytes)
    {
        ref Slot slot = ref slots[index];
        try
        {
            slot.Free();
            slot.Fill(Math.Max(bytes, leastBytes));
            return new(slot.Start, index);
        }
        catch (OutOfMemoryException)
        {
            slot.Release();
            throw;
        }
    }

    /// <summary>A buffer that starts on a cache line, and is the caller's until it is returned.</summary>
    internal readonly struct Lease(byte* start, int slot)
    {
        public const int NoSlot = -1;

        public byte* Start => start;

        public int Slot => slot;
    }

    /// <summary>It fills a cache line, so that callers do not slow each other by taking their own.</summary>
    [StructLayout(LayoutKind.Sequential, Size = Target.CacheLineBytes)]
    private struct Slot
    {
        private int isTaken;

        public byte* Start { get; private set; }

        public long Bytes { get; private set; }

        public bool TryTake() => Interlocked.Exchange(ref isTaken, 1) == 0;

        public void Release() => Volatile.Write(ref isTaken, 0);

        public void Fill(long bytes)
        {
            Start = Allocate(bytes);
            Bytes = bytes;
            Interlocked.Add(ref totalBytes, bytes);

            // The collector must know what it would gain by collecting the plan.
            GC.AddMemoryPressure(bytes);
        }

        public void Free()
        {
            if (Bytes == 0)
                return;
            NativeMemory.AlignedFree(Start);
            GC.RemoveMemoryPressure(Bytes);
            Interlocked.Add(ref totalBytes, -Bytes);
            Bytes = 0;
        }
    }
}
