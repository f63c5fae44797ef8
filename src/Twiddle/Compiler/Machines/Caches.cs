namespace Twiddle.Machines;

/// <summary>What the planner assumes of a cache: at least eight ways, and lines of 64 bytes.</summary>
internal static class Caches
{
    private const int Ways = 8;

    /// <summary>Data starts to miss a cache when it fills this share of it.</summary>
    private const double UsableShare = 0.75;

    /// <summary>
    /// What a conflict costs a vector that takes a whole line, against one that must come back for the rest.
    /// </summary>
    private const double WholeLineShare = 0.4;

    /// <summary>The share of a working set's lines that miss a cache on each pass over it.</summary>
    public static double Overflow(double bytes, double cacheBytes) =>
        Math.Clamp(bytes / cacheBytes - UsableShare, 0, 1);

    /// <summary>
    /// The share of some evenly spaced vectors that find no way free, as their stride sends them to few sets.
    /// </summary>
    public static double Crowding(int vectors, long strideBytes, int cacheBytes, Target target)
    {
        long wayBytes = 1L << int.Log2(Math.Max(cacheBytes / Ways, Target.CacheLineBytes));
        double room = (double)cacheBytes / Integers.Gcd(wayBytes, strideBytes);
        double crowded = Math.Max(0, 1 - room / vectors);
        return target.Lanes < target.ScalarsPerLine ? crowded : crowded * WholeLineShare;
    }
}
