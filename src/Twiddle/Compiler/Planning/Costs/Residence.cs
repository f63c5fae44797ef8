namespace Twiddle.Planning;

/// <summary>
/// Where a working set lies: the shares of its lines that each pass must fetch from beyond each cache.
/// </summary>
internal sealed class Residence(double bytes, Machine machine)
{
    /// <summary>The last cache is shared and its size is not known; this is what one core can count on.</summary>
    private const double LastCacheBytes = 16 << 20;

    /// <summary>About as much as the processor keeps the pages' addresses of.</summary>
    private const double TranslatedBytes = 8 << 20;

    /// <summary>
    /// A cache keeps part of a working set that is a little too large, but none of one this many times its size.
    /// </summary>
    private const double Distance = 2;

    /// <summary>From about this size, the timings show fetches that take longer than the work between them.</summary>
    private const double SlowBytes = 6 << 20;

    public double BeyondInner => Caches.Overflow(bytes, machine.InnerCacheBytes);

    public double BeyondOuter => Caches.Overflow(bytes, machine.OuterCacheBytes);

    public double BeyondLast => Caches.Overflow(bytes, LastCacheBytes);

    public double Distant => Caches.Overflow(bytes, Distance * machine.OuterCacheBytes);

    public double Slow => Caches.Overflow(bytes, SlowBytes);

    public double Untranslated => Caches.Overflow(bytes, TranslatedBytes);
}
