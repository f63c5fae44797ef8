using System.Runtime.CompilerServices;
using Twiddle.Backends.Interpreted;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Lowering;

namespace Twiddle.Prebuilt;

/// <summary>Where a slot lies as the loops run, in bytes from the start of its region.</summary>
internal sealed unsafe class Track
{
    private readonly Region region;
    private readonly long start;
    private readonly long[] lookupStrides = [];
    private long[] strides = [];

    /// <summary>A slot in the stage's own memory.</summary>
    public Track(Slot slot, LoopNest nest)
    {
        int bytes = nest.Target.ScalarBytes;
        (region, start) = (slot.Storage.Region, (slot.Storage.Start + slot.Offset.Constant) * bytes);
        StripStep = Step = slot.Offset.StrideOf(nest.Inner) * bytes;
        strides = new long[nest.Counters.Length];
        for (int i = 0; i < strides.Length; i++)
            strides[i] = slot.Offset.StrideOf(nest.Counters[i]) * bytes;
        if (slot.Offset.LookedUp is { IsConstant: false } lookedUp)
        {
            IsLookedUp = !nest.IsStrided(slot);
            Lookups = Tabulate(lookedUp, nest, IsLookedUp ? nest.Inner.Count : 1, out lookupStrides);
        }
    }

    /// <summary>A row of the thread's own buffer, which every strip of the inner loop uses again.</summary>
    public Track(long start, long step) => (region, this.start, Step) = (Region.Local, start, step);

    public long Step { get; }

    /// <summary>How far the start of a strip moves for each iteration before it.</summary>
    public long StripStep { get; }

    /// <summary>Whether each iteration of the inner loop has an offset of its own in <see cref="Lookups"/>.</summary>
    public bool IsLookedUp { get; }

    public long[]? Lookups { get; }

    /// <summary>The place of the inner loop's first iteration.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte* Open(byte** regions, Frame* frame) =>
        regions[(int)region] + start + Runner.Distance(strides, frame) + (Lookups is null || IsLookedUp ? 0 : Lookups[LookupRow(frame)]);

    /// <summary>Stops following the last counter, and gives its stride.</summary>
    public long Take(int counter) => Take(ref strides, counter);

    public static long Take(ref long[] strides, int counter)
    {
        long[] all = strides;
        Array.Copy(all, strides = new long[counter], counter);
        return all[counter];
    }

    public long LookupRow(Frame* frame) => Runner.Distance(lookupStrides, frame);

    private static long[] Tabulate(Lowering.Index offset, LoopNest nest, long rowLength, out long[] strides)
    {
        long[] table = new long[nest.LayOut(Streams.VariablesOf(offset), rowLength, out strides)];
        nest.TableBytes += table.LongLength * sizeof(long);
        for (long row = 0; row < table.Length; row += rowLength)
        {
            nest.Seek(row, strides);
            for (long i = 0; i < rowLength; i++)
            {
                nest.Inner.Value = i;
                table[row + i] = offset.Current * nest.Target.ScalarBytes;
            }
        }
        return table;
    }
}
