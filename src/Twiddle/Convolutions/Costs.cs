using System.Numerics;

namespace Twiddle.Convolutions;

internal enum ConvolutionMethod { Direct, WholeFft, OverlapSave }

/// <summary>Estimates of each method's time, in real multiply-adds of the direct sum. They depend on the sizes alone, so results repeat.</summary>
internal readonly record struct Costs(bool IsComplex)
{
    // Finding a plan and allocating its buffers.
    private const double SetUp = 1e5;
    private const int SmallestBlock = 64, LargestBlock = 1 << 29;

    private int Parts => IsComplex ? 2 : 1;

    public double Direct(long outputs, int taps) => (double)outputs * taps * Parts * Parts;

    /// <summary>One transform, with its share of the copies and the pointwise product.</summary>
    public double Transform(long size) => size * Parts * (0.6 * Math.Log2(size) + 4);

    public double WholeFft(long size) => SetUp + 3 * Transform(size);

    public double OverlapSave(long outputs, int span, int size) => SetUp + (1 + 2 * Integers.CeilingDivide(outputs, size - span + 1)) * Transform(size);

    /// <summary>The power of two at which overlap-save is cheapest, for a filter that spans so many samples.</summary>
    public int BlockSize(long outputs, int span)
    {
        int best = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(SmallestBlock, span));
        // A longer block must save a tenth to be worth its memory and its cache misses.
        while (best < LargestBlock && OverlapSave(outputs, span, 2 * best) < 0.9 * OverlapSave(outputs, span, best))
            best *= 2;
        return best;
    }

    /// <summary>The cheapest method for a linear convolution, and its cost.</summary>
    public (ConvolutionMethod Method, double Cost) Cheapest(int outputs, int taps, int span, int wholeSize)
    {
        double direct = Direct(outputs, taps), whole = WholeFft(wholeSize), blocks = OverlapSave(outputs, span, BlockSize(outputs, span));
        return direct <= Math.Min(whole, blocks) ? (ConvolutionMethod.Direct, direct)
            : whole <= blocks ? (ConvolutionMethod.WholeFft, whole)
            : (ConvolutionMethod.OverlapSave, blocks);
    }
}
