using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>Counts what makes stages wait for memory.</summary>
internal sealed class TrafficCounter(Target target, Footprint footprint, Tally tally)
{
    /// <summary>The streams that a prefetcher serves at full speed, and those that it can follow at all.</summary>
    private const double EasyStreams = 8, FollowedStreams = 16;

    /// <summary>The stored lines that can wait for one set without holding one another up.</summary>
    private const double EasyLinesInSet = 8;

    /// <summary>
    /// The stretches, in lines, over which a walk's conflicts are counted. Others fit the timings worse.
    /// </summary>
    private const int CloseLines = 32, QueuedLines = 64, UnalignedLines = 128;

    /// <summary>A prefetcher has forgotten a run after this many lines elsewhere, or this many other runs.</summary>
    private const int RememberedLines = 256, RememberedRuns = 64;

    /// <summary>The lines of a run that go by before a prefetcher is far enough ahead.</summary>
    private const double EarlyLines = 16;

    /// <summary>A run shorter than a line is counted as if this share of the line were used.</summary>
    private const double ShortestRunLines = 0.5;

    private static readonly Misses TableMisses =
        new(Quantity.InnerTableMiss, Quantity.OuterTableMiss, Quantity.LastTableMiss);

    private static readonly Misses LoadMisses =
        new(Quantity.InnerLoadMiss, Quantity.OuterLoadMiss, Quantity.LastLoadMiss);

    private static readonly Misses StoreMisses =
        new(Quantity.InnerStoreMiss, Quantity.OuterStoreMiss, Quantity.LastStoreMiss);

    private static readonly Misses UpdateMisses =
        new(Quantity.InnerUpdateMiss, Quantity.OuterUpdateMiss, Quantity.LastUpdateMiss);

    public void Count(StageShape shape)
    {
        bool isInPlace = IsInPlace(shape);
        double lines = CountTables(shape);
        lines += CountSide(shape, shape.Loads, isStore: false, isInPlace);
        lines += CountSide(shape, shape.Stores, isStore: true, isInPlace);
        var ownData = new Residence(lines / shape.Calls * Target.CacheLineBytes, target.Machine);
        tally.Add(Quantity.SweptLine, lines * ownData.BeyondLast);
    }

    private bool IsInPlace(StageShape shape)
    {
        if (shape.Loads.Count == 0)
            return false;
        var load = shape.Loads[0];
        return shape.Stores.Exists(store =>
            store.Offset.IsSameAs(load.Offset) && footprint.AreSameMemory(load.Storage, store.Storage));
    }

    /// <returns>The lines that are read, in all the stage's calls.</returns>
    private double CountTables(StageShape shape)
    {
        if (shape.Tables.Count == 0)
            return 0;
        bool IsEnclosing(LoopVariable loop) => Array.IndexOf(shape.Enclosing, loop) >= 0;
        double roundsPerReading = LoopVariable.IterationsOf(shape.Tables[0].FindAll(IsEnclosing));
        double lines = shape.Calls / roundsPerReading * shape.TableBytes / Target.CacheLineBytes;

        // A table that every round reads again stays with the round's data.
        bool isReused = shape.Enclosing.Length > 0 && !shape.Tables.Exists(loops => loops.Exists(IsEnclosing));
        double bytes = isReused ? footprint.RoundBytes + shape.TableBytes : footprint.WholeBytes;
        CountMisses(TableMisses, lines, new(bytes, target.Machine));
        return lines;
    }

    /// <returns>The lines that this side brings in, in all the stage's calls.</returns>
    private double CountSide(StageShape shape, List<Slot> slots, bool isStore, bool isInPlace)
    {
        if (slots.Count == 0)
            return 0;
        double scalars = shape.Calls * shape.Stage.Iterations * slots.Count * shape.Vectorization.Unit;
        var residence = new Residence(footprint.WorkingSetOf(slots[0].Storage), target.Machine);
        var side = new Side(shape, slots, isStore, isInPlace, scalars / target.ScalarsPerLine, residence);
        var pattern = new AccessPattern(shape, slots);
        CountLines(side, pattern);
        CountConflicts(side, pattern);
        if (residence.BeyondInner > 0)
            CountWalk(side, new(shape, slots, pattern.Gap, target));
        return side.FetchedLines;
    }

    private void CountMisses(Misses misses, double lines, Residence residence)
    {
        tally.Add(misses.Inner, lines * residence.BeyondInner);
        tally.Add(misses.Outer, lines * residence.BeyondOuter);
        tally.Add(misses.Last, lines * residence.BeyondLast);
    }

    /// <summary>What follows from where the data lies and from how long its runs are.</summary>
    private void CountLines(Side side, AccessPattern pattern)
    {
        var residence = side.Residence;
        double lines = side.FetchedLines;
        double runLines = Math.Max((double)pattern.Run / target.ScalarsPerLine, ShortestRunLines);
        var misses = side.IsInPlace ? UpdateMisses : side.IsStore ? StoreMisses : LoadMisses;
        CountMisses(misses, lines / Math.Min(1, runLines), residence);
        if (misses == LoadMisses)
            tally.Add(Quantity.DistantLoad, lines * residence.Distant);
        if (side.Shape.Enclosing.Length > 0)
            tally.Add(Quantity.BurstLine, side.Lines * residence.BeyondLast);

        double crowding = Math.Max(0, pattern.Streams / EasyStreams - 1);
        double pressure = InstructionCounter.Pressure(side.Slots.Count, target);
        tally.Add(Quantity.CrowdedStream, lines * crowding * residence.BeyondOuter);
        tally.Add(Quantity.DistantPressure, side.Vectors * pressure * residence.Slow);

        double runs = pattern.IsUnbroken ? 0 : lines / runLines;
        tally.Add(side.IsStore ? Quantity.StoreRunStart : Quantity.LoadRunStart, runs * residence.BeyondOuter);
        if (side.Shape.Enclosing.Length > 0 && pattern.Streams > 1)
            tally.Add(Quantity.LoneLine, lines / pattern.Streams * residence.Slow);
        tally.Add(Quantity.PageWalk, runs * residence.Untranslated);
    }

    /// <summary>The conflicts among the vectors of one step.</summary>
    private void CountConflicts(Side side, AccessPattern pattern)
    {
        long gapBytes = pattern.Gap * target.ScalarBytes;
        double inner = side.Vectors * Caches.Crowding(pattern.Places, gapBytes, target.Machine.InnerCacheBytes, target);
        double outer = side.Vectors * Caches.Crowding(pattern.Places, gapBytes, target.Machine.OuterCacheBytes, target);
        tally.Add(side.IsStore ? Quantity.StoreConflict : Quantity.LoadConflict, inner);
        tally.Add(Quantity.OuterConflict, outer);
        if (side.IsInPlace)
            tally.Add(Quantity.InPlaceConflict, inner);
    }

    /// <summary>What shows only over several steps.</summary>
    private void CountWalk(Side side, Walk walk)
    {
        var residence = side.Residence;
        int ways = target.Machine.InnerCacheBytes / Target.PageBytes;
        bool isUnaligned = footprint.IsUnaligned(side.Slots[0].Storage);
        double missedLines = side.Lines * residence.BeyondInner;
        double ConflictsIn(Patch patch) => missedLines * patch.Waste(isUnaligned) * patch.Crowding(ways);

        tally.Add(Quantity.InnerRunStart, missedLines / walk.OfLines(RememberedLines).LinesPerRun);
        if (isUnaligned)
            tally.Add(Quantity.CloseUnalignedConflict, ConflictsIn(walk.OfLines(CloseLines)));
        if (!side.IsStore)
        {
            double unfollowed = Math.Clamp(walk.OneStep.Runs / FollowedStreams - 1, 0, 1);
            tally.Add(Quantity.UnfollowedLoad, side.Lines * unfollowed * residence.BeyondLast);
            return;
        }

        tally.Add(Quantity.CloseStoreConflict, missedLines * walk.OfLines(CloseLines).Crowding(ways));
        var queued = walk.OfLines(QueuedLines);
        tally.Add(Quantity.QueuedStoreConflict, ConflictsIn(queued));
        tally.Add(Quantity.StorePileUp, missedLines * Math.Max(0, queued.Lines / queued.Sets / EasyLinesInSet - 1));
        if (isUnaligned)
            tally.Add(Quantity.UnalignedStoreConflict, ConflictsIn(walk.OfLines(UnalignedLines)));
        double refetches = walk.LargestThatFits(ways).Waste(isUnaligned) - 1;
        tally.Add(Quantity.RefetchedStore, side.Lines * refetches * residence.BeyondOuter);
        long runLines = walk.BeyondRuns(Math.Max(RememberedRuns, walk.OneStep.Runs)).LinesPerRun;
        tally.Add(Quantity.EarlyStore, side.Lines * Math.Min(1, EarlyLines / runLines) * residence.Slow);
    }

    private sealed record Misses(Quantity Inner, Quantity Outer, Quantity Last);

    /// <summary>
    /// The loads of a stage, or its stores, and the lines' worth of bytes that they move in all its calls.
    /// </summary>
    private sealed record Side(
        StageShape Shape, List<Slot> Slots, bool IsStore, bool IsInPlace, double Lines, Residence Residence)
    {
        public double Vectors => Shape.Steps * Slots.Count;

        /// <summary>In place, the two sides share the fetching of each line.</summary>
        public double FetchedLines => IsInPlace ? Lines / 2 : Lines;
    }
}
