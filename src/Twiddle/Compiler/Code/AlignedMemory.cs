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
        MemoryLimit.Require(bytes);
        lines = GC.AllocateUninitializedArray<Line>(checked((int)(bytes / Target.CacheLineBytes + 2)), pinned: true);
        Start = (byte*)Integers.RoundUp(Marshal.UnsafeAddrOfPinnedArrayElement(lines, 0), Target.CacheLineBytes);
        Bytes = bytes;
    }

    public byte* Start { get; }

    public long Bytes { get; }

    private static AlignedMemory Empty => field ??= new(0);

    public static AlignedMemory Cleared(long bytes)
    {
        var memory = new AlignedMemory(bytes);
        NativeMemory.Clear(memory.Start, (nuint)bytes);
        return memory;
    }

    /// <summary>Some numbers, rounded to a target's precision.</summary>
    public static AlignedMemory Of(IReadOnlyList<double> values, Target target) => Of(values).RoundedFor(target);

    public static AlignedMemory Of<TEntry>(IReadOnlyList<TEntry> values)
        where TEntry : unmanaged
    {
        if (values is AlignedList<TEntry> placed)
            return placed.Memory;
        var memory = values.Count == 0 ? Empty : new((long)values.Count * sizeof(TEntry));
        for (int i = 0; i < values.Count; i++)
            ((TEntry*)memory.Start)[i] = values[i];
        return memory;
    }

    /// <summary>The doubles that it holds, in a target's precision.</summary>
    public AlignedMemory RoundedFor(Target target)
    {
        if (!target.IsSingle || Bytes == 0)
            return this;
        var singles = new AlignedMemory(Bytes / 2);
        for (long i = 0; i < Bytes / sizeof(double); i++)
            ((float*)singles.Start)[i] = (float)((double*)Start)[i];
        GC.KeepAlive(this);
        return singles;
    }

    [StructLayout(LayoutKind.Sequential, Size = Target.CacheLineBytes)]
    private struct Line;
}
