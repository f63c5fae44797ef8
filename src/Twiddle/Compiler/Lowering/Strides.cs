using System.Collections;

namespace Twiddle.Lowering;

/// <summary>
/// Where the elements of a strided array lie. Strides may have either sign, and places count from the lowest element.
/// </summary>
internal static class Strides
{
    /// <summary>The place of the element whose indices are all 0.</summary>
    public static long OriginOf(ReadOnlySpan<Dimension> dimensions)
    {
        long origin = 0;
        foreach (var (count, stride) in dimensions)
            origin -= (count - 1) * Math.Min(stride, 0);
        return origin;
    }

    /// <summary>The places from the lowest element to the highest.</summary>
    public static long ExtentOf(ReadOnlySpan<Dimension> dimensions)
    {
        long extent = 1;
        foreach (var (count, stride) in dimensions)
            extent += (count - 1) * Math.Abs(stride);
        return extent;
    }

    /// <summary>Whether a step along each axis passes the whole of every axis with a shorter stride.</summary>
    public static bool AreNested(IEnumerable<Dimension> dimensions)
    {
        long extent = 1;
        foreach (var (count, stride) in ShortestFirst(dimensions))
        {
            if (stride < extent)
                return false;
            extent += (count - 1) * stride;
        }
        return true;
    }

    /// <summary>
    /// Whether each element has a place of its own. Where axes interleave, that is as hard as the subset sum, so the
    /// places are marked one by one.
    /// </summary>
    public static bool AreDistinct(Dimension[] dimensions)
    {
        if (AreNested(dimensions))
            return true;
        var axes = ShortestFirst(dimensions);
        var isTaken = new BitArray((int)ExtentOf(dimensions));
        bool Take(int axis, long place)
        {
            if (axis < 0)
                return !isTaken[(int)place] && (isTaken[(int)place] = true);
            for (int i = 0; i < axes[axis].Count; i++)
            {
                if (!Take(axis - 1, place + i * axes[axis].Stride))
                    return false;
            }
            return true;
        }
        return Take(axes.Count - 1, place: 0);
    }

    /// <summary>The axes that have more than one element, all turned forwards.</summary>
    private static List<Dimension> ShortestFirst(IEnumerable<Dimension> dimensions)
    {
        var axes = new List<Dimension>();
        foreach (var (count, stride) in dimensions)
        {
            if (count > 1)
                axes.Add(new(count, Math.Abs(stride)));
        }
        axes.Sort((a, b) => a.Stride.CompareTo(b.Stride));
        return axes;
    }
}
