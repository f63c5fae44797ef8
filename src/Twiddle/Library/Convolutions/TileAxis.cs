namespace Twiddle.Convolutions;

/// <summary>
/// How an axis of a convolution is cut into tiles. Tile t reads <paramref name="Block"/> samples of the signal from
/// Origin + t·Hop, and the first <paramref name="Hop"/> samples of its own result go to t·Hop in the whole result.
/// </summary>
/// <param name="Axis">The axis.</param>
/// <param name="Block">The length of a tile.</param>
/// <param name="Hop">The entries of the result that a tile gives.</param>
/// <param name="Origin">Where the first tile starts, which may be before the signal does.</param>
/// <param name="Lead">
/// The taps are turned round the tile by this many places, which brings the entries that are kept to its front.
/// </param>
internal readonly record struct TileAxis(ConvolutionAxis Axis, int Block, int Hop, int Origin, int Lead)
{
    /// <summary>
    /// Hops of a multiple of this keep every tile on the same side of a cache line. Short ones cannot spare the
    /// samples.
    /// </summary>
    private const int HopUnit = 16, ShortestRounded = 32 * HopUnit;

    public int Tiles => (int)Integers.CeilingDivide(Axis.Kept, Hop);

    /// <summary>
    /// Whether a tile must be convolved circularly along each axis: where terms that are wanted wrap round, or where an
    /// odd number of reals cannot be taken in pairs.
    /// </summary>
    public static bool WrapRound(ReadOnlySpan<TileAxis> tiles, int parts)
    {
        bool isPaired = parts == 2;
        foreach (var tile in tiles)
        {
            if (tile.Axis.IsCircular && tile.Axis.IsWhole(tile.Block))
                return true;
            isPaired |= tile.Block % 2 == 0;
        }
        return !isPaired;
    }

    /// <summary>For transforms of some length: one tile if that holds everything, and otherwise overlap-save.</summary>
    public static TileAxis OfTransforms(ConvolutionAxis axis, int block)
    {
        if (axis.IsWhole(block))
            return new(axis, block, axis.Kept, Origin: 0, Lead: axis.Start);
        int hop = block - axis.Taps + 1;
        return Overlapping(axis, block, hop < ShortestRounded ? hop : hop - hop % HopUnit);
    }

    public static TileAxis OfDirectSums(ConvolutionAxis axis, int hop) => Overlapping(axis, hop + axis.Taps - 1, hop);

    /// <summary>The entries of the result that a tile gives, which for the last may be fewer than a hop.</summary>
    public int KeptOf(int tile) => Math.Min(Hop, Axis.Kept - tile * Hop);

    /// <summary>How much of a tile to give for some samples at its front: half, if the rest is only padding.</summary>
    public int Filled(int samples) => Block % 2 == 0 && samples <= Block / 2 ? Block / 2 : Block;

    private static TileAxis Overlapping(ConvolutionAxis axis, int block, int hop) =>
        new(axis, block, hop, Origin: axis.Start - (axis.Taps - 1), Lead: axis.Taps - 1);
}
