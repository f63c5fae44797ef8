using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Rules;

namespace Twiddle.Convolutions;

/// <summary>The taps before <paramref name="End"/>, in partitions of <paramref name="Block"/> taps each.</summary>
/// <param name="Block">The length of a partition, and of the blocks of the stream that are transformed for it.</param>
/// <param name="End">Where the next level takes over, or the taps end.</param>
/// <param name="Cost">The quick cost of each sample.</param>
internal sealed record Level(int Block, int End, double Cost)
{
    public int Partitions => (int)Integers.CeilingDivide(End, Block);
}

/// <summary>Overlap-save with all of the taps, for long runs of samples.</summary>
/// <param name="Length">The length of the transforms.</param>
/// <param name="Hop">The most samples that one pair of them gives.</param>
/// <param name="Cost">The quick cost of that pair.</param>
internal sealed record Bulk(int Length, int Hop, double Cost);

/// <summary>
/// How a streaming filter is cut up, by the planner's prices. The first taps are summed directly, which needs no delay.
/// Each level does the taps from its block's length on by transforms, since the samples that those multiply are a whole
/// block old.
/// </summary>
internal sealed class FilterLayout<T>
    where T : unmanaged
{
    private const int ShortestBlock = 16;

    /// <summary>
    /// A level's transforms fall in one call, so they stay this short unless that would take too many partitions.
    /// </summary>
    private const int LongestUsualBlock = 1 << 14, MostUsualPartitions = 64;

    /// <summary>
    /// A further level, or a longer transform, must save this share to be worth its code and its memory.
    /// </summary>
    private const double LeastSaving = 0.08;

    /// <summary>
    /// The same for a block that outgrows the outer cache, whose misses the rough prices put too low.
    /// </summary>
    private const double LeastSavingPastCache = 0.25;

    /// <summary>The weight of work that calls of the expected length never do.</summary>
    private const double Unexpected = 0.01;

    /// <summary>The loops and copies round a level's two transforms, for each block.</summary>
    private const int StartsPerBlock = 8;

    private const int LongestBulk = 1 << 29;

    /// <summary>How many samples a filter with no transforms takes at a time.</summary>
    private const int DirectRun = 2048;

    private readonly QuickCost cost = BlockPrices<T>.Cost;
    private readonly Dictionary<int, (double Cost, Level[] Levels)> cheapest = [];
    private readonly List<int> blocks = [];
    private readonly int? expected;

    /// <param name="taps">The number of taps.</param>
    /// <param name="parts">The scalars in a tap or a sample.</param>
    /// <param name="expected">How many samples most calls will bring, if that is known.</param>
    /// <param name="hasLevels">False if calls will be as long as the filter likes.</param>
    public FilterLayout(int taps, int parts, int? expected, bool hasLevels)
    {
        (Taps, Parts, this.expected) = (taps, parts, expected);
        if (hasLevels)
            ListBlocks();
        Levels = Cheapest(taps).Levels;
        Head = Levels is [var first, ..] ? first.Block : taps;
        Bulks = expected is { } length ? BulksFor(length) : BulksForAnyLength(hasLevels);
        Run = Bulks is [.., var longest] ? longest.Hop : Levels is [.., var top] ? top.Block : DirectRun;
    }

    public int Taps { get; }

    public int Parts { get; }

    /// <summary>The taps that are summed directly.</summary>
    public int Head { get; }

    /// <summary>From the shortest block to the longest.</summary>
    public Level[] Levels { get; }

    /// <summary>From the shortest to the longest.</summary>
    public Bulk[] Bulks { get; }

    /// <summary>The most samples that are filtered at a time, which is also the number that is cheapest.</summary>
    public int Run { get; }

    /// <summary>How far back from a run's first sample the filter may read.</summary>
    public long Reach => Levels.Select(level => (level.Partitions + 1L) * level.Block)
        .Concat(Bulks.Select(bulk => (long)bulk.Length))
        .Append(Head)
        .Max();

    /// <summary>
    /// The quick cost of some samples by the levels. A level that gets whole blocks does the work of all below it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CostByLevels(long place, int count)
    {
        double total = 0, share = 1;
        for (int i = Levels.Length - 1; i >= 0; i--)
        {
            int block = Levels[i].Block;
            total += share * count * Levels[i].Cost;
            long inWholeBlocks = Math.Max(0, (place + count) / block * block - Integers.RoundUp(place, block));
            share = Math.Min(share, 1 - (double)inWholeBlocks / count);
        }
        return total + share * count * CostOfDirect(Head);
    }

    private void ListBlocks()
    {
        int longest = Math.Min(Taps - 1, Math.Max(LongestUsualBlock, Taps / MostUsualPartitions));
        for (int block = ShortestBlock; block <= longest; block *= 2)
            blocks.Add(block);
        if (expected is >= ShortestBlock and int length && length <= longest && !int.IsPow2(length)
            && Fft.NextFastLength(length) == length)
            blocks.Add(length);
    }

    /// <summary>
    /// The cheapest way to do the taps before some end. The levels of a cheapest way are themselves one, so it is found
    /// by recursion.
    /// </summary>
    private (double Cost, Level[] Levels) Cheapest(int end)
    {
        if (cheapest.TryGetValue(end, out var best))
            return best;
        best = (CostOfDirect(end), []);
        foreach (int block in blocks.FindAll(block => block < end))
        {
            var below = Cheapest(block);
            var level = new Level(block, end, CostOfLevel(block, (int)Integers.CeilingDivide(end, block)));
            double total = (level.Cost + below.Cost * (expected % block == 0 ? Unexpected : 1)) * (1 + LeastSaving);
            if (total < best.Cost)
                best = (total, [.. below.Levels, level]);
        }
        return cheapest[end] = best;
    }

    private double CostOfDirect(int taps) =>
        cost.OfMultiplyAdds((double)taps * Parts * Parts, (double)taps * Parts, bytesInHand: 0, isAligned: false);

    /// <summary>
    /// The spectra of the taps and of the stream are each as long as the transforms, and each scalar takes two
    /// multiplications.
    /// </summary>
    private unsafe double CostOfLevel(int block, int partitions)
    {
        double scalars = 2.0 * block * Parts, spectra = 2.0 * partitions * SpectrumPitch(block);
        double transforms = 2 * cost.OfDft(2 * block, count: Parts / 2.0, (spectra + 2 * scalars) * sizeof(T));
        double sums = cost.OfMultiplyAdds(1.5 * spectra, spectra, bytesInHand: spectra * sizeof(T), isAligned: true);
        return (transforms + sums + StartsPerBlock * QuickCost.Start + cost.OfCopy(scalars, runs: 0)) / block;
    }

    private unsafe double SpectrumPitch(int block) => 2.0 * block * Parts + 2 * Target.CacheLineBytes / sizeof(T);

    private Bulk BulkOf(int length) =>
        new(
            length,
            length - Taps + 1,
            new TileChoice<T>(Parts).CostOfBlock(length) + cost.OfCopy((double)length * Parts, runs: 1));

    /// <summary>
    /// The cheapest power of two, and for shorter calls the one below it, where they beat the levels.
    /// </summary>
    private Bulk[] BulksForAnyLength(bool mayBeShort)
    {
        var best = BulkOf((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4 * ShortestBlock, Taps)));
        Bulk? shorter = null;
        while (best.Length < LongestBulk)
        {
            var next = BulkOf(2 * best.Length);
            bool isPastCache = (long)next.Length * Parts * Unsafe.SizeOf<T>() > Machine.Host.OuterCacheBytes;
            double saving = isPastCache ? LeastSavingPastCache : LeastSaving;
            if (next.Cost / next.Hop * (1 + saving) >= best.Cost / best.Hop)
                break;
            (shorter, best) = (best, next);
        }
        double otherwise = Levels is [.., var top] ? top.Cost : CostOfDirect(Taps);
        bool Pays(Bulk bulk) => bulk.Cost / bulk.Hop * (1 + LeastSaving) < otherwise;
        return Array.FindAll<Bulk>(mayBeShort && shorter is not null ? [shorter, best] : [best], Pays);
    }

    /// <summary>
    /// The length that takes a call at the least cost, in one piece or several, if it beats the levels.
    /// </summary>
    private Bulk[] BulksFor(int call)
    {
        double CostOfCall(Bulk bulk) => bulk.Cost * Integers.CeilingDivide(call, bulk.Hop);
        var candidates = new List<Bulk>(BulksForAnyLength(mayBeShort: false));
        if (candidates is [var general])
        {
            long pieces = Math.Max(1, call / general.Hop);
            int length = (int)Math.Min(LongestBulk, Integers.CeilingDivide(call, pieces) + Taps - 1);
            candidates.Add(BulkOf(new TileChoice<T>(Parts).CheapestPadded(length)));
        }
        return candidates.MinBy(CostOfCall) is { } best && CostOfCall(best) < CostByLevels(0, call) ? [best] : [];
    }
}
