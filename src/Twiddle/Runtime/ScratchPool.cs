using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Runtime;

/// <summary>
/// Scratch for the calls of one executable. Small needs are met from one buffer for each thread, which all plans share and which
/// stays in the cache. Large buffers stay with the executable, one for each caller that it has had at once, and go when it goes.
/// </summary>
internal sealed class ScratchPool
{
    private const int LargestSmall = 256 << 10;

    [ThreadStatic]
    private static AlignedMemory? small;

    private readonly Stack<AlignedMemory> large = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AlignedMemory Rent(long bytes) => bytes > LargestSmall ? RentLarge(bytes) : small ?? (small = new(LargestSmall));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Return(AlignedMemory memory)
    {
        if (memory.Bytes > LargestSmall)
            ReturnLarge(memory);
    }

    private AlignedMemory RentLarge(long bytes)
    {
        lock (large)
        {
            if (large.TryPop(out var memory) && memory.Bytes >= bytes)
                return memory;
        }
        return new(bytes);
    }

    private void ReturnLarge(AlignedMemory memory)
    {
        lock (large)
            large.Push(memory);
    }
}
