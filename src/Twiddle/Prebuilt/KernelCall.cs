using System.Runtime.CompilerServices;
using Twiddle.Code;
using unsafe KernelCode = delegate*<byte*, byte*, byte*, byte*, byte*, long, ref Twiddle.Prebuilt.KernelLayout, void>;

namespace Twiddle.Prebuilt;

/// <summary>Something that is done to a strip of the iterations of a stage's inner loop.</summary>
internal abstract unsafe class StripWork
{
    public abstract void Run(byte** regions, Frame* frame, long first, long count);
}

/// <summary>The inputs or the outputs of a kernel: one track, and each port's distance from it in bytes.</summary>
internal sealed record PortSet(Track Track, long[] Offsets);

/// <summary>Runs a shipped kernel on the widest vectors while they fit, and on ever narrower ones for the rest.</summary>
internal sealed unsafe class KernelCall : StripWork
{
    private readonly Track source, result;
    private readonly KernelTable? table;
    private readonly Part[] parts;
    private KernelLayout layout;

    public KernelCall(ShippedKernel kernel, PortSet loads, PortSet stores, KernelTable? table, double scale, LoopNest nest)
    {
        (source, result, this.table) = (loads.Track, stores.Track, table);
        (layout.SourceStep, layout.ResultStep, layout.TableStep, layout.Scale) = (source.Step, result.Step, table?.Step ?? 0, scale);
        layout.Rows = 1;
        for (int i = 0; i < loads.Offsets.Length; i++)
            layout.Loads[i] = loads.Offsets[i];
        for (int i = 0; i < stores.Offsets.Length; i++)
            layout.Stores[i] = stores.Offsets[i];
        var used = new List<Part>();
        long left = nest.Inner.Count, dense = 2 * nest.Target.ScalarBytes;
        foreach (var width in nest.Widths)
        {
            if (left < width.Lanes || (kernel.IsSplit && width.Lanes > 1))
                continue;
            used.Add(new(width.CodeOf(kernel, source.Step != dense, result.Step != dense, scale != 1), int.Log2(width.Lanes), table?.OffsetOf(width.Lanes) ?? 0));
            left %= width.Lanes;
        }
        parts = used.ToArray();
    }

    /// <summary>The iterations in the widest vector that is used.</summary>
    public int Lanes => 1 << parts[0].Shift;

    /// <summary>Lets the kernel run the innermost counter too, which nothing else then sets. False if an offset is looked up.</summary>
    public bool TakeCounter(int counter, long count)
    {
        if (source.Lookups is not null || result.Lookups is not null)
            return false;
        (layout.Rows, layout.SourceRowStep, layout.ResultRowStep, layout.TableRowStep) = (count, source.Take(counter), result.Take(counter), table?.Take(counter) ?? 0);
        return true;
    }

    public override void Run(byte** regions, Frame* frame, long first, long count) => Call(regions, frame, first, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Call(byte** regions, Frame* frame, long first, long count)
    {
        byte* from = source.Open(regions, frame), to = result.Open(regions, frame), factors = table is null ? null : table.Open(frame);
        long read = first * source.StripStep, written = first * result.StripStep;
        foreach (var part in parts)
        {
            long vectors = count >> part.Shift, done = vectors << part.Shift;
            if (vectors > 0)
                part.Code(from + read, from - read, to + written, to - written, factors + first * layout.TableStep + part.TableOffset, vectors, ref layout);
            if ((count -= done) == 0)
                return;
            (first, read, written) = (first + done, read + done * layout.SourceStep, written + done * layout.ResultStep);
        }
    }

    private sealed class Part(KernelCode code, int shift, long tableOffset)
    {
        public readonly KernelCode Code = code;
        public readonly int Shift = shift;
        public readonly long TableOffset = tableOffset;
    }
}
