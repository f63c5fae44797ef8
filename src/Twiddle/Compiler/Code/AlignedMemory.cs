using System.Runtime.InteropServices;

namespace Twiddle.Code;

/// <summary>
/// Bytes that start on a cache line and never move. They are freed when this object is collected, so keep it alive
/// while they are used.
/// </summary>
internal sealed unsafe class AlignedMemory
{
    private readonly Line[] lines;

    public AlignedMemory(long bytes)
    {
        lines = GC.AllocateUninitializedArray<Line>(checked((int)(bytes / Target.CacheLineBytes + 2)), pinned: true);
        Start = (byte*)Integers.RoundUp(Marshal.UnsafeAddrOfPinnedArrayElement(lines, 0), Target.CacheLineBytes);
        Bytes = bytes;
    }

    public byte* Start { get; }

    public long Bytes { get; }

    /// <summary>A copy of some numbers, rounded to a target's precision.</summary>
    public static AlignedMemory Of(List<double> values, Target target)
    {
        var memory = new AlignedMemory((long)values.Count * target.ScalarBytes);
        if (target.IsSingle)
        {
            for (int i = 0; i < values.Count; i++)
                ((float*)memory.Start)[i] = (float)values[i];
        }
        else
        {
            values.CopyTo(new Span<double>(memory.Start, values.Count));
        }
        return memory;
    }

    public static AlignedMemory Of(List<long> values)
    {
        var memory = new AlignedMemory((long)values.Count * sizeof(long));
        values.CopyTo(new Span<long>(memory.Start, values.Count));
        return memory;
    }

    [StructLayout(LayoutKind.Sequential, Size = Target.CacheLineBytes)]
    private struct Line;
}
