using System.Numerics;

namespace Twiddle.Convolutions;

/// <summary>
/// Direct sums run over a signal that is padded with zeros, and zero times an infinite tap is not a number. Where there
/// is such a tap, the results that are not numbers are summed again, over the terms of the definition alone.
/// </summary>
internal readonly unsafe ref struct UnpaddedSums<T>(ReadOnlySpan<TileAxis> tiles, int parts, T* signal, T* taps)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ReadOnlySpan<TileAxis> tiles = tiles;

    public void Mend(T* output)
    {
        int tapCount = 1, kept = 1;
        foreach (var tile in tiles)
            (tapCount, kept) = (tapCount * tile.Axis.Taps, kept * tile.Axis.Kept);
        bool areFinite = true;
        foreach (T scalar in new ReadOnlySpan<T>(taps, tapCount * parts))
            areFinite &= T.IsFinite(scalar);
        for (int entry = 0; entry < kept && !areFinite; entry++)
        {
            var sum = new Span<T>(output + (long)entry * parts, parts);
            if (!T.IsNaN(sum[0]) && !T.IsNaN(sum[^1]))
                continue;
            sum.Clear();
            for (int tap = 0; tap < tapCount; tap++)
            {
                if (SampleFor(entry, tap) is { } sample)
                    AddProduct(sum, signal + sample * parts, taps + tap * parts);
            }
        }
    }

    private static void AddProduct(Span<T> sum, T* first, T* second)
    {
        sum[0] += first[0] * second[0];
        if (sum.Length == 1)
            return;
        sum[0] -= first[1] * second[1];
        sum[1] += first[0] * second[1] + first[1] * second[0];
    }

    /// <summary>The place of the sample that a tap meets in an entry of the result; null if it meets padding.</summary>
    private long? SampleFor(int entry, int tap)
    {
        long sample = 0, stride = 1;
        for (int i = tiles.Length - 1; i >= 0; i--)
        {
            var axis = tiles[i].Axis;
            long place = axis.Start + entry % axis.Kept - tap % axis.Taps;
            place = axis.IsCircular ? Integers.Mod(place, axis.Kept) : place;
            if (place < 0 || place >= axis.Signal)
                return null;
            sample += place * stride;
            (stride, entry, tap) = (stride * axis.Signal, entry / axis.Kept, tap / axis.Taps);
        }
        return sample;
    }
}
