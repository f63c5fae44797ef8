using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Jobs;

namespace Twiddle.Convolutions;

/// <summary>
/// One set of taps on a stream, in every form that its layout has. A filter has two, so that it can fade from one to
/// the other.
/// </summary>
internal sealed unsafe class FilterResponse<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly FilterLayout<T> layout;
    private readonly SampleHistory<T> history;
    private readonly AlignedMemory taps, offsets;
    private readonly PartitionedTaps<T>[] levels;
    private readonly BulkTaps<T>[] bulks;

    public FilterResponse(FilterLayout<T> layout, SampleHistory<T> history, StreamSpectra<T>[] streams)
    {
        (this.layout, this.history) = (layout, history);
        taps = new((long)layout.Taps * layout.Parts * sizeof(T));
        offsets = new((long)layout.Head * sizeof(int));
        for (int tap = 0; tap < layout.Head; tap++)
            ((int*)offsets.Start)[tap] = -tap * layout.Parts;
        levels = Array.ConvertAll(streams, stream => new PartitionedTaps<T>(stream));
        bulks = Array.ConvertAll(layout.Bulks, bulk => new BulkTaps<T>(bulk, isComplex: layout.Parts == 2));
    }

    /// <summary>After they are changed, <see cref="Load"/> must be called.</summary>
    public Span<T> Taps => new(taps.Start, layout.Taps * layout.Parts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load()
    {
        foreach (var level in levels)
            level.Load((T*)taps.Start);
        foreach (var bulk in bulks)
            bulk.Unload();
    }

    /// <summary>Drops what was worked out ahead of time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forget()
    {
        foreach (var level in levels)
            level.Forget();
    }

    /// <summary>Writes the outputs for the latest samples of the history, in the cheapest way.</summary>
    /// <param name="count">How many there are, at most the layout's run.</param>
    /// <param name="output">Where they go.</param>
    /// <param name="nextInput">Where the caller is likely to have the samples that follow.</param>
    /// <param name="isRemainder">
    /// Whether a long call has just passed the levels over, so that they would have to catch up.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int count, T* output, T* nextInput, bool isRemainder)
    {
        long place = history.Count - count;
        BulkTaps<T>? best = null;
        int catchingUp = isRemainder && levels.Length > 0 ? layout.Taps / 2 : 0;
        double lowest = bulks.Length == 0 ? 0 : layout.CostByLevels(place, count + catchingUp);
        foreach (var bulk in bulks)
        {
            if (count <= bulk.Bulk.Hop && bulk.Bulk.Cost < lowest)
                (best, lowest) = (bulk, bulk.Bulk.Cost);
        }
        if (best is null)
            WriteByLevels(levels.Length - 1, place, count, output);
        else
            best.Write((T*)taps.Start, history, history.Count, count, output, nextInput);
    }

    /// <summary>
    /// Runs each part once on silence, so that none is left for the JIT. The output has room for the layout's run.
    /// </summary>
    public void WarmUp(T* output)
    {
        foreach (int count in (int[])[1, Math.Min(layout.Run, Target.CacheLineBytes)])
        {
            history.Add(output, count);
            WriteByLevels(levels.Length - 1, history.Count - count, count, output);
        }
        foreach (var level in levels)
        {
            using var block = new Workspace((long)level.Block * layout.Parts * sizeof(T));
            level.WriteBlock(-1, (T*)block.Start);
        }
        foreach (var bulk in bulks)
            bulk.Write((T*)taps.Start, history, history.Count, 1, output, nextInput: output);
    }

    /// <summary>Writes the outputs of the taps that some level reaches, with the help of those below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteByLevels(int top, long place, int count, T* output)
    {
        int parts = layout.Parts;
        if (top < 0)
        {
            T* head = (T*)taps.Start, samples = history.At(place);
            new TapSum<T>(head, (int*)offsets.Start, layout.Head, parts == 2, samples, output, count * parts).Run();
            return;
        }
        var level = levels[top];
        var (number, offset) = Math.DivRem(place, level.Block);
        for (int run; count > 0; count -= run, place += run, output += run * parts, number++, offset = 0)
        {
            run = Math.Min(count, level.Block - (int)offset);
            if (run == level.Block)
            {
                level.WriteBlock(number, output);
                continue;
            }
            WriteByLevels(top - 1, place, run, output);
            level.AddTail(number, (int)offset, run, output);
        }
    }
}
