namespace Twiddle.Planning;

/// <summary>What the planner assumes of a cache: at least eight ways, and lines of 64 bytes.</summary>
internal static class Caches
{
    private const int Ways = 8;

    /// <summary>The share of a working set's lines that miss a cache on each pass over it.</summary>
    public static double Overflow(double bytes, double cacheBytes) => Math.Clamp(bytes / cacheBytes - 0.75, 0, 1);

    /// <summary>The share of a kernel's evenly spaced vectors that find no way free, as their stride sends them to the same few sets.</summary>
    public static double Crowding(int vectors, long strideBytes, int cacheBytes, Target target)
    {
        long wayBytes = 1L << int.Log2(Math.Max(cacheBytes / Ways, Target.CacheLineBytes));
        double room = (double)cacheBytes / Integers.Gcd(wayBytes, strideBytes);

        // A line that is pushed out must be fetched again for its other half, unless one vector takes it whole.
        return Math.Max(0, 1 - room / vectors) * (target.Lanes < target.ScalarsPerLine ? 1 : 0.4);
    }
}
