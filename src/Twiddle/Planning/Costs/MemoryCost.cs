using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>The time that a stage waits for memory.</summary>
/// <param name="target">What it runs on.</param>
/// <param name="wholeBytes">All that the program touches: data, scratch and tables.</param>
/// <param name="localBytes">What one round of a loop over blocks touches.</param>
internal sealed class MemoryCost(Target target, double wholeBytes, double localBytes)
{
    // Nanoseconds for each line that misses the first, the second and the last cache.
    private const double InnerMiss = 0.13, OuterMiss = 0.25, LastMiss = 0.39;

    // For each vector that fights for a set of the first cache, and of the second.
    private const double InnerConflict = 1.1, OuterConflict = 0.93;

    // For each run of lines that the prefetcher must find afresh, and each that may need a walk of the page tables.
    private const double RunStart = 0.34, PageWalk = 8.5;

    /// <summary>For each line beyond the second cache, and each eight streams past the first eight that its loop keeps going.</summary>
    private const double CrowdedStream = 0.38;

    /// <summary>The last cache is shared and its size is not known; this is what one core can count on.</summary>
    private const double LastCacheBytes = 16 << 20;

    public double Of(StageShape shape)
    {
        // A table that every round reads again stays with the round's data.
        bool isReused = shape.Enclosing.Length > 0 && shape.Tables.TrueForAll(loops => !loops.Intersect(shape.Enclosing).Any());
        double readings = shape.Calls / (shape.Tables is [var first, ..] ? StageShape.Iterations(first.Intersect(shape.Enclosing)) : 1);
        double tables = readings * shape.TableBytes / Target.CacheLineBytes * LineCost(isReused ? localBytes + shape.TableBytes : wholeBytes);
        bool isInPlace = shape.Loads is [var load, ..] && shape.Stores.Exists(store => store.Offset.IsSameAs(load.Offset) && IsSameMemory(load.Storage, store.Storage));
        return tables + Traffic(shape, shape.Loads, isInPlace ? 0.5 : 1) + Traffic(shape, shape.Stores, isInPlace ? 0.5 : 1);
    }

    private static bool IsSameMemory(Storage a, Storage b) => (a.Region == b.Region && a.Start == b.Start) || (a.Region == Region.Work && b.Region == Region.Output);

    /// <summary>The scalars that neighbouring slots, and then the innermost loops, cover without a break; the slots are some gap apart.</summary>
    private static long RunOf(StageShape shape, List<Slot> slots, long gap)
    {
        var (loops, unit, first) = (shape.Stage.Loops, shape.Vectorization.Unit, slots[0].Offset);
        long run = gap == unit ? slots.Count * gap : slots is [_, var second, ..] && second.Offset.Constant == first.Constant + 1 ? 2 : unit;
        for (int i = loops.Length - 1; i >= 0 && Math.Abs(first.StrideOf(loops[i])) is var stride and > 0 && stride <= run; i--)
            run = stride * loops[i].Count;
        return run;
    }

    private double LineCost(double bytes) =>
        InnerMiss * Caches.Overflow(bytes, target.Machine.InnerCacheBytes) + OuterMiss * Caches.Overflow(bytes, target.Machine.OuterCacheBytes)
        + LastMiss * Caches.Overflow(bytes, LastCacheBytes);

    /// <summary>One side of a stage, which brings in some share of the lines that it touches.</summary>
    private double Traffic(StageShape shape, List<Slot> slots, double share)
    {
        if (slots.Count == 0)
            return 0;
        var (machine, unit) = (target.Machine, shape.Vectorization.Unit);
        double bytes = slots[0].Storage.Region == Region.Local ? localBytes : wholeBytes, far = Caches.Overflow(bytes, machine.OuterCacheBytes);
        double lines = share * shape.Calls * shape.Stage.Iterations * slots.Count * unit / target.ScalarsPerLine;
        long gap = slots.Select(slot => Math.Abs(slot.Offset.Constant - slots[0].Offset.Constant)).Where(distance => distance > 1).DefaultIfEmpty(0).Min();
        long run = RunOf(shape, slots, gap);

        // Slots whose runs meet end to end are one stream. A run shorter than a line still brings in the whole line.
        double runLines = Math.Max((double)run / target.ScalarsPerLine, 0.5), streams = gap > unit && run != gap ? slots.Count : 1, runs = run == gap ? 0 : lines / runLines;
        int ports = gap == 0 ? 1 : Math.Max(1, slots.Count * unit / 2);
        double conflicts = InnerConflict * Caches.Crowding(ports, gap * target.ScalarBytes, machine.InnerCacheBytes, target)
            + OuterConflict * Caches.Crowding(ports, gap * target.ScalarBytes, machine.OuterCacheBytes, target);
        return lines * (Math.Max(1, 1 / runLines) * LineCost(bytes) + far * CrowdedStream * Math.Max(0, streams / 8 - 1))
            + runs * (far * RunStart + PageWalk * Caches.Overflow(bytes, LastCacheBytes / 2)) + shape.Steps * slots.Count * conflicts;
    }
}
