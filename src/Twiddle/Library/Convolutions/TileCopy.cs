using System.Runtime.CompilerServices;
using Twiddle.Jobs;

namespace Twiddle.Convolutions;

/// <summary>Where a tile lies in an array, along one axis.</summary>
/// <param name="Length">The array's length.</param>
/// <param name="Period">
/// The length after which its indices wrap round, or 0 if they do not. Elsewhere past its ends it is zero.
/// </param>
/// <param name="From">The index in the array of the tile's first sample.</param>
/// <param name="Count">How many samples to move.</param>
/// <param name="Block">The tile's length.</param>
internal readonly record struct TilePlace(int Length, int Period, int From, int Count, int Block);

/// <summary>Moves tiles out of row-major arrays, and into them. A sample is some scalars.</summary>
internal static unsafe class TileCopy<T>
    where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(T* array, ReadOnlySpan<TilePlace> places, int parts, T* tile)
    {
        var (length, period, from, count, _) = places[0];
        if (places.Length == 1)
        {
            GatherRow(array, places[0], parts, tile);
            return;
        }
        var (arrayStride, tileStride) = Strides(places, parts);
        long index = period == 0 ? from : Integers.Mod(from, period);
        for (int i = 0; i < count; i++, tile += tileStride)
        {
            if (index >= 0 && index < length)
                Gather(array + index * arrayStride, places[1..], parts, tile);
            else
                Scalars.Clear(tile, tileStride);
            if (++index == period)
                index = 0;
        }
    }

    /// <summary>The samples to move must all lie inside the array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(T* tile, ReadOnlySpan<TilePlace> places, int parts, T* array)
    {
        var (arrayStride, tileStride) = Strides(places, parts);
        array += places[0].From * arrayStride;
        if (places.Length == 1)
        {
            Scalars.Copy(tile, array, (long)places[0].Count * parts);
            return;
        }
        for (int i = 0; i < places[0].Count; i++)
            Scatter(tile + i * tileStride, places[1..], parts, array + i * arrayStride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void GatherRow(T* row, TilePlace place, long parts, T* tile)
    {
        var (length, period, from, count, _) = place;
        if (from >= 0 && (long)from + count <= length)
        {
            Scalars.Copy(row + from * parts, tile, count * parts);
            return;
        }
        long index = period == 0 ? from : Integers.Mod(from, period);
        for (long done = 0, run; done < count; done += run, index = 0)
        {
            run = period == 0 ? count : Math.Min(count - done, period - index);
            Scalars.CopyPadded(row, length * parts, index * parts, tile + done * parts, run * parts);
        }
    }

    /// <summary>The scalars in one step along the first axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (long Array, long Tile) Strides(ReadOnlySpan<TilePlace> places, int parts)
    {
        long array = parts, tile = parts;
        foreach (var place in places[1..])
        {
            array *= place.Length;
            tile *= place.Block;
        }
        return (array, tile);
    }
}
