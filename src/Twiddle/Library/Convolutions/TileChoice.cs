using System.Numerics;
using Twiddle.Planning;
using Twiddle.Rules;

namespace Twiddle.Convolutions;

/// <summary>
/// Chooses a convolution's method and its tiles, by the planner's prices. The choice depends on the sizes alone, so
/// results repeat.
/// </summary>
internal readonly struct TileChoice<T>(int parts)
    where T : unmanaged
{
    /// <summary>Up to this many multiplications the direct sum is over before the prices could be looked up.</summary>
    private const int MostUnweighed = 1 << 15;

    /// <summary>Finding the formulas and the memory for transforms, in starts of a loop.</summary>
    private const int StartsToSetUp = 50;

    /// <summary>The taps only go down to their spectrum.</summary>
    private const double ResponseShare = 0.5;

    /// <summary>A tile for direct sums has about this many samples, and at most the second number in a row.</summary>
    private const int DirectTile = 4096, DirectRow = 1024;

    /// <summary>Tiles of direct sums are at least this many times as long as they overlap.</summary>
    private const int DirectOverlaps = 4;

    /// <summary>Shorter transforms do not fill vectors.</summary>
    private const int ShortestBlock = 32;

    /// <summary>
    /// Up to this length a tile that holds a whole axis may have any length, since each has a kernel.
    /// </summary>
    private const int LongestKernel = 16;

    /// <summary>A tile cycles through itself, its spectrum, that of the taps, and the transform's own tables.</summary>
    private const int TilesInFootprint = 4;

    private static QuickCost Cost => BlockPrices<T>.Cost;

    /// <summary>Fills in the tiles of each axis, and returns the method that they are for.</summary>
    public ConvolutionMethod Choose(ReadOnlySpan<ConvolutionAxis> axes, ConvolutionMethod method, Span<TileAxis> tiles)
    {
        if (method == ConvolutionMethod.Fft)
        {
            CutForTransforms(axes, tiles);
            return method;
        }
        CutForDirectSums(axes, tiles);
        if (method == ConvolutionMethod.Direct || Multiplications(tiles) <= MostUnweighed)
            return ConvolutionMethod.Direct;
        double direct = CostOfDirectSums(tiles);
        if (CutForTransforms(axes, tiles) < direct)
            return ConvolutionMethod.Fft;
        CutForDirectSums(axes, tiles);
        return ConvolutionMethod.Direct;
    }

    /// <summary>One block through both transforms and the product between them.</summary>
    public double CostOfBlock(int length) => BlockPrices<T>.OfPadded(length, isComplex: parts == 2);

    private static int Padded(int length, int mantissa) => (int)Ladder.Rung(length, mantissa);

    /// <summary>The cheapest length for one block that holds some samples.</summary>
    public int CheapestPadded(int length)
    {
        int best = Padded(length, Ladder.Mantissas[0]);
        foreach (int mantissa in Ladder.Mantissas)
        {
            if (CostOfBlock(Padded(length, mantissa)) < CostOfBlock(best))
                best = Padded(length, mantissa);
        }
        return best;
    }

    private static void CutForDirectSums(ReadOnlySpan<ConvolutionAxis> axes, Span<TileAxis> tiles)
    {
        long room = DirectTile;
        for (int i = axes.Length - 1; i >= 0; i--)
        {
            long share = i > 0 && i == axes.Length - 1 ? DirectRow : room;
            long hop = Math.Max(Math.Max(1, share), axes.Length == 1 ? 0 : DirectOverlaps * (axes[i].Taps - 1L));
            tiles[i] = TileAxis.OfDirectSums(axes[i], (int)Math.Min(hop, axes[i].Kept));
            room /= tiles[i].Block;
        }
    }

    /// <summary>
    /// Starts from one tile that holds everything, and gives each axis in turn its best length until none gains.
    /// </summary>
    private double CutForTransforms(ReadOnlySpan<ConvolutionAxis> axes, Span<TileAxis> tiles)
    {
        for (int i = 0; i < axes.Length; i++)
        {
            int shortest = axes[i].ShortestWhole;
            bool isUnpadded = axes[i].IsCircular || shortest <= LongestKernel;
            tiles[i] = TileAxis.OfTransforms(axes[i], isUnpadded ? shortest : Padded(shortest, Ladder.Mantissas[0]));
        }
        double lowest = CostOfTransforms(tiles), before;
        do
        {
            before = lowest;
            for (int i = 0; i < axes.Length; i++)
                ImproveAxis(tiles, i, ref lowest);
        }
        while (axes.Length > 1 && lowest < before);
        return lowest;
    }

    private void ImproveAxis(Span<TileAxis> tiles, int i, ref double lowest)
    {
        var axis = tiles[i].Axis;
        if (axis.Taps == 1 && i < tiles.Length - 1)
            Try(tiles, i, 1, ref lowest);
        int shortest = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(ShortestBlock, axis.Taps));
        for (int block = shortest; block < axis.ShortestWhole; block *= 2)
            Try(tiles, i, block, ref lowest);

        // On a circular axis, a padded tile reads the signal round its ends.
        int whole = axis.IsCircular ? axis.Kept + axis.Taps - 1 : axis.ShortestWhole;
        foreach (int mantissa in whole > LongestKernel ? Ladder.Mantissas : [])
            Try(tiles, i, Padded(whole, mantissa), ref lowest);
    }

    private void Try(Span<TileAxis> tiles, int i, int block, ref double lowest)
    {
        var best = tiles[i];
        tiles[i] = TileAxis.OfTransforms(best.Axis, block);
        double cost = CostOfTransforms(tiles);
        if (cost < lowest)
            lowest = cost;
        else
            tiles[i] = best;
    }

    private double CostOfTransforms(ReadOnlySpan<TileAxis> tiles)
    {
        var (count, scalars) = CountAndScalars(tiles);
        bool isPadded = !TileAxis.WrapRound(tiles, parts) && scalars / parts <= Problem.MostElements;
        double block = isPadded ? CostOfBlock((int)(scalars / parts)) : CostOfCircular(tiles, scalars);
        double copy = Cost.OfCopy(scalars, runs: scalars / parts / tiles[^1].Block);

        // On one axis, only the tiles at the two ends are copied.
        double copies = 2 * (tiles.Length == 1 ? Math.Min(count, 2) : count);
        return StartsToSetUp * QuickCost.Start + (count + ResponseShare) * block + (1 + copies) * copy;
    }

    private double CostOfDirectSums(ReadOnlySpan<TileAxis> tiles)
    {
        var (count, scalars) = CountAndScalars(tiles);
        double multiplications = Multiplications(tiles);
        double sums = Cost.OfMultiplyAdds(multiplications, multiplications / parts, bytesInHand: 0, isAligned: false);
        double copies = tiles.Length == 1 ? 0 : 2 * count;
        return sums + copies * Cost.OfCopy(scalars, runs: scalars / parts / tiles[^1].Block);
    }

    private static unsafe double CostOfCircular(ReadOnlySpan<TileAxis> tiles, double scalars)
    {
        double bytes = TilesInFootprint * scalars * sizeof(T);
        double cost = Cost.OfMultiplyAdds(2 * scalars, scalars, bytes, isAligned: true);
        foreach (var tile in tiles)
            cost += 2 * Cost.OfDft(tile.Block, count: scalars / 2 / tile.Block, bytes);
        return cost;
    }

    /// <summary>
    /// A tile's rows are summed as one run, with the overlap between them. A run takes at least as long as some whole
    /// vectors.
    /// </summary>
    private unsafe double Multiplications(ReadOnlySpan<TileAxis> tiles)
    {
        double outputs = parts * tiles[0].Axis.Kept, taps = parts * tiles[0].Axis.Taps;
        foreach (var tile in tiles[1..])
        {
            outputs *= (double)tile.Tiles * tile.Block;
            taps *= tile.Axis.Taps;
        }
        return Math.Max(outputs, 8 * Target.CacheLineBytes / sizeof(T)) * taps;
    }

    private (double Count, double Scalars) CountAndScalars(ReadOnlySpan<TileAxis> tiles)
    {
        double count = 1, scalars = parts;
        foreach (var tile in tiles)
        {
            count *= tile.Tiles;
            scalars *= tile.Block;
        }
        return (count, scalars);
    }
}
