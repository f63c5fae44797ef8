using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>
/// Turns a stage into calls of its kernel: one on the widest vectors, and narrower ones for what is left of the vector
/// loop. A call also runs the innermost of the other loops, as its rows. Rounds run the rest.
/// </summary>
internal sealed class CallBuilder
{
    private readonly KernelMatch match;
    private readonly RoutineTables tables;
    private readonly LoopVariable rows = new(1);
    private readonly LoopVariable[] counters;
    private readonly long[] rounds;

    public CallBuilder(KernelMatch match, LoopVariable[] enclosing, RoutineTables tables)
    {
        this.match = match;
        this.tables = tables;
        var others = new List<LoopVariable>(match.Stage.Loops);
        others.Remove(match.Vectorization.Loop);
        if (others.Count > 0)
        {
            rows = others[^1];
            others.Remove(rows);
        }
        counters = [.. enclosing, .. others];
        rounds = new long[others.Count];
        for (int i = 0; i < rounds.Length; i++)
            rounds[i] = others[i].Count;
    }

    private LoopVariable VectorLoop => match.Vectorization.Loop;

    public Statement[] Build()
    {
        bool isSerial = match.Kernel.IsSerial || match.Outline.LookedUp.Exists(match.Vectorization.IsLookedUpByLane);
        var calls = new List<Statement>();
        long first = 0;
        foreach (var width in isSerial ? [match.Widths[^1]] : match.Widths)
        {
            long count = (VectorLoop.Count - first) / width.Iterations * width.Iterations;
            if (count > 0)
                calls.Add(CallOn(width, first, count));
            first += count;
        }
        return rounds.Length == 0 ? calls.ToArray() : [new Rounds(rounds, calls.ToArray(), Processors: 1)];
    }

    /// <summary>
    /// The streams are those of the data, then that of the table, and then one for each table of indices.
    /// </summary>
    private KernelCall CallOn(KernelWidth width, long first, long count)
    {
        var kernel = match.Kernel;
        var outline = match.Outline;
        int scalars = Vectorization.WidthFor(width.Iterations * match.Vectorization.Unit, tables.Target);
        var part = match.Vectorization with
        {
            Iterations = width.Iterations,
            Width = scalars,
            First = first,
            Count = count,
        };
        var memory = new SweepMemory([.. counters, rows, VectorLoop], part, tables.Spectra, isForShippedKernel: true);

        var starts = new List<Address>();
        for (int stream = 0; stream < kernel.DataStreams; stream++)
        {
            var leader = outline.Slots[kernel.LeaderOf(stream)];
            starts.Add(memory.Streams.AddressOf(leader) + first * leader.Offset.StrideOf(VectorLoop));
        }
        if (outline.Columns.Count > 0)
            starts.Add(memory.Factors.AddRow(Entries(), tables.Target));
        foreach (var slot in outline.LookedUp)
            starts.Add(memory.IndexOf(slot.Offset.LookedUp, iteration: 0));
        memory.PlaceTables(tables);

        var streams = new CallStream[starts.Count];
        for (int i = 0; i < streams.Length; i++)
        {
            var path = memory.Streams.Paths[starts[i].Stream];
            long step = path.Travel.StrideOf(VectorLoop) / width.Iterations;
            streams[i] = new(path.CursorOver(counters, starts[i].Offset), step, path.Travel.StrideOf(rows));
        }
        nint code = width.CodeOf(kernel.Number, match.Loads, match.Stores, outline.HasGains);
        return new(code, count, rows.Count, streams, Offsets(), outline.Gains, scalars);
    }

    private TableEntry[] Entries()
    {
        var entries = new TableEntry[match.Outline.Columns.Count];
        for (int i = 0; i < entries.Length; i++)
        {
            var owed = match.Kernel.Owed?[i];
            entries[i] = new(match.Outline.Columns[i], owed?.Constant ?? 1, owed?.IsConjugated ?? false);
        }
        return entries;
    }

    private long[] Offsets()
    {
        var kernel = match.Kernel;
        var slots = match.Outline.Slots;
        long[] offsets = new long[slots.Count];
        for (int i = 0; i < offsets.Length; i++)
            offsets[i] = slots[i].Offset.Constant - slots[kernel.LeaderOf(kernel.StreamOf(i))].Offset.Constant;
        return offsets;
    }
}
