using Twiddle.Backends.Interpreted;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Lowering;

namespace Twiddle.Prebuilt;

/// <summary>
/// Binds a stage to the shipped kernels. Where its ports are plain, that is one call. A side that is not plain passes through a small
/// buffer, a strip of iterations at a time: each port is moved to a row of its own, and multiplied by its factors on the way.
/// </summary>
internal sealed class StageBinder
{
    /// <summary>The complex numbers in each of the two buffers.</summary>
    public const int BufferPoints = 512;

    private readonly List<StripWork> work = [];
    private readonly LoopNest nest;
    private readonly SpectrumSource spectra;
    private readonly long bufferStart;
    private readonly int scalarBytes, strip;

    /// <param name="match">The stage.</param>
    /// <param name="nest">Its loops.</param>
    /// <param name="bufferStart">Where the buffers may start in the thread's own scratch, in scalars.</param>
    /// <param name="spectra">Computes the entries of filters.</param>
    public StageBinder(StageMatch match, LoopNest nest, long bufferStart, SpectrumSource spectra)
    {
        var stage = match.Stage;
        (this.nest, this.spectra, scalarBytes) = (nest, spectra, nest.Target.ScalarBytes);
        this.bufferStart = bufferStart * scalarBytes;
        strip = 1 << int.Log2(BufferPoints / Math.Max(stage.Loads.Length, stage.Stores.Length));
        if (stage.Kernel is Identity && match.Scaling is null && TryMoveStraight(stage))
            return;
        if (stage.Kernel is Identity { Rows: > 1 })
        {
            var rows = Array.ConvertAll(stage.Loads, port => FactorTables.Layers(port.Factors));
            Fetch(stage.Loads, rows, 0, 0);
            Deliver(stage.Stores, 0, 0);
            return;
        }
        Bind(stage, match.Scaling?.ValueAt(0).Real ?? 1);
    }

    public bool UsesBuffers { get; private set; }

    /// <summary>The iterations in the widest vector that the stage's own kernel uses.</summary>
    public int Lanes { get; private set; }

    /// <summary>The whole stage, inside rounds that have set some counters.</summary>
    public Statement Finish(int enclosing)
    {
        int counters = nest.Counters.Length;
        var only = work is [KernelCall call] && !UsesBuffers ? call : null;
        if (counters > enclosing && only?.TakeCounter(counters - 1, nest.Counters[^1].Count) == true)
            counters--;
        Runner runner = only is null ? new Strips(work.ToArray(), nest.Inner.Count, UsesBuffers ? strip : 4 * BufferPoints) : new SingleCall(only, nest.Inner.Count);
        long[] counts = new long[counters - enclosing];
        for (int i = 0; i < counts.Length; i++)
            counts[i] = nest.Counters[enclosing + i].Count;
        return counts.Length == 0 ? runner : new Rounds(counts, [runner], Processors: 1);
    }

    private void Bind(Stage stage, double scale)
    {
        var layers = Array.ConvertAll(stage.Loads, port => FactorTables.Layers(port.Factors));
        int firstTwiddled = layers.Length == 1 ? 0 : 1;
        bool isTwiddled = Array.FindIndex(layers, firstTwiddled, port => port.Count == 0) < 0 && ShippedKernel.Find(stage.Kernel, isTwiddled: true) is not null;
        var kernel = ShippedKernel.Find(stage.Kernel, isTwiddled)!;
        var columns = new TableEntry[isTwiddled ? layers.Length - firstTwiddled : stage.Inner.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            var port = isTwiddled ? layers[firstTwiddled + i] : null;
            columns[i] = new(port is null ? [stage.Inner[i]] : port[^1], kernel.Owed?[i].Constant ?? 1, kernel.Owed?[i].IsConjugated ?? false);
            port?.RemoveAt(port.Count - 1);
        }
        var loads = Array.TrueForAll(layers, port => port.Count == 0) ? Plain(stage.Loads, kernel.BackwardLoads) : null;
        var stores = Array.TrueForAll(stage.Stores, port => port.Factors.Length == 0) ? Plain(stage.Stores, kernel.BackwardStores) : null;
        if (loads is null)
            Fetch(stage.Loads, layers, 0, kernel.BackwardLoads);
        var call = new KernelCall(
            kernel, loads ?? Rows(stage.Loads.Length, 0, kernel.BackwardLoads), stores ?? Rows(stage.Stores.Length, 1, kernel.BackwardStores),
            columns.Length == 0 ? null : new(columns, nest, spectra), scale, nest);
        work.Add(call);
        Lanes = call.Lanes;
        if (stores is null)
            Deliver(stage.Stores, 1, kernel.BackwardStores);
    }

    /// <summary>The ports as a kernel takes them; null unless they are complex numbers that move together, each in the direction that it should.</summary>
    private PortSet? Plain(Port[] ports, int backwards)
    {
        long[] offsets = new long[ports.Length];
        for (int i = 0; i < ports.Length; i++)
        {
            if (!ports[i].IsInterleaved || ports[i].IsConjugated)
                return null;
            Slot first = ports[0].Real!, slot = ports[i].Real!;
            if ((backwards >> i & 1) != 0)
                slot = slot with { Offset = slot.Offset + (Lowering.Index)nest.Inner * (-2 * slot.Offset.StrideOf(nest.Inner)) };
            if (!slot.MovesWith(first))
                return null;
            offsets[i] = (slot.Offset.Constant - first.Offset.Constant) * scalarBytes;
        }
        return nest.IsStrided(ports[0].Real!) ? new(new(ports[0].Real!, nest), offsets) : null;
    }

    /// <summary>Real or split data that is only moved needs no buffer, unless one slot is written where another is yet to be read.</summary>
    private bool TryMoveStraight(Stage stage)
    {
        if (Array.Exists([.. stage.Loads, .. stage.Stores], port => port.Factors.Length > 0 || (port.IsInterleaved && stage.Loads.Length == 1)))
            return false;
        var moves = new List<(Slot? From, Slot To, bool Negates)>();
        foreach (var (load, store) in stage.Loads.Zip(stage.Stores))
        {
            moves.AddRange(store.Real is null ? [] : [(load.Real, store.Real, false)]);
            moves.AddRange(store.Imaginary is null ? [] : [(load.Imaginary, store.Imaginary, load.IsConjugated != store.IsConjugated)]);
        }
        if (moves.Exists(move => !nest.IsStrided(move.To) || moves.Exists(other => other != move && other.From?.Offset.IsSameAs(move.To.Offset) == true)))
            return false;
        if (moves is [({ } a, var x, false), ({ } b, var y, var negates)]
            && ((new Port(a, b, []).IsInterleaved && TryZip(x, y, new(a, nest), negates, joins: false)) || (new Port(x, y, []).IsInterleaved && TryZip(a, b, new(x, nest), negates, joins: true))))
            return true;
        work.AddRange(moves.ConvertAll(move => Move.Of(move.From is null ? null : new(move.From, nest), new(move.To, nest), scalarBytes, move.Negates)));
        return true;
    }

    private bool TryZip(Slot? first, Slot? second, Track pairs, bool negates, bool joins)
    {
        var zip = first is null || second is null ? null : Zip.Of(new(first, nest), new(second, nest), pairs, scalarBytes, negates, joins);
        work.AddRange(zip is null ? [] : [zip]);
        return zip is not null;
    }

    private void Fetch(Port[] ports, List<Factor[]>[] layers, int buffer, int backwards)
    {
        for (int i = 0; i < ports.Length; i++)
        {
            var (port, row) = (ports[i], Row(buffer, i, backwards, part: 0));
            var from = port is { IsInterleaved: true, IsConjugated: false } ? new Track(port.Real!, nest) : null;
            if (from is null && !TryZip(port.Real, port.Imaginary, row, port.IsConjugated, joins: true))
            {
                work.Add(Move.Of(port.Real is null ? null : new(port.Real, nest), row, scalarBytes));
                work.Add(Move.Of(port.Imaginary is null ? null : new(port.Imaginary, nest), Row(buffer, i, backwards, part: 1), scalarBytes, port.IsConjugated));
            }
            Carry(from ?? row, row, row, layers[i]);
        }
    }

    private void Deliver(Port[] ports, int buffer, int backwards)
    {
        for (int i = 0; i < ports.Length; i++)
        {
            var (port, row) = (ports[i], Row(buffer, i, backwards, part: 0));
            var to = port is { IsInterleaved: true, IsConjugated: false } ? new Track(port.Real!, nest) : null;
            Carry(row, row, to ?? row, FactorTables.Layers(port.Factors));
            if (to is not null || TryZip(port.Real, port.Imaginary, row, port.IsConjugated, joins: false))
                continue;
            if (port.Real is not null)
                work.Add(Move.Of(row, new(port.Real, nest), scalarBytes));
            if (port.Imaginary is not null)
                work.Add(Move.Of(Row(buffer, i, backwards, part: 1), new(port.Imaginary, nest), scalarBytes, port.IsConjugated));
        }
    }

    /// <summary>Takes complex numbers to or from a row, and multiplies them by each layer of factors.</summary>
    private void Carry(Track from, Track row, Track to, List<Factor[]> layers)
    {
        if (from.IsLookedUp)
            work.Add(Move.Of(from, from = row, 2 * scalarBytes));
        var last = to.IsLookedUp ? row : to;
        for (int i = 0; i < Math.Max(layers.Count, from == last ? 0 : 1); i++)
        {
            var table = layers.Count == 0 ? null : new KernelTable([new(layers[i], 1, IsConjugated: false)], nest, spectra);
            work.Add(new KernelCall(ShippedKernel.Find(I(1), table is not null)!, new(i == 0 ? from : row, [0]), new(i < layers.Count - 1 ? row : last, [0]), table, 1, nest));
        }
        if (to.IsLookedUp)
            work.Add(Move.Of(row, to, 2 * scalarBytes));
    }

    private long RowOffset(int port, int backwards) => 2L * scalarBytes * (port * strip + (backwards >> port & 1) * (strip - 1));

    private Track Row(int buffer, int port, int backwards, int part)
    {
        UsesBuffers = true;
        return new(bufferStart + (2L * BufferPoints * buffer + part) * scalarBytes + RowOffset(port, backwards), ((backwards >> port & 1) == 0 ? 2 : -2) * scalarBytes);
    }

    private PortSet Rows(int ports, int buffer, int backwards)
    {
        long[] offsets = new long[ports];
        for (int i = 0; i < ports; i++)
            offsets[i] = RowOffset(i, backwards);
        return new(Row(buffer, 0, 0, part: 0), offsets);
    }

    private sealed unsafe record SingleCall(KernelCall Kernel, long Count) : Runner
    {
        public override void Run(byte** regions, Frame* frame) => Kernel.Call(regions, frame, 0, Count);
    }

    private sealed unsafe record Strips(StripWork[] Work, long Count, long Strip) : Runner
    {
        public override void Run(byte** regions, Frame* frame)
        {
            for (long first = 0; first < Count; first += Strip)
            {
                foreach (var step in Work)
                    step.Run(regions, frame, first, Math.Min(Strip, Count - first));
            }
        }
    }
}
