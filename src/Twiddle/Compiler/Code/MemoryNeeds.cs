namespace Twiddle.Code;

/// <summary>The scalars that a program needs in each region, and when regions may be the same memory.</summary>
/// <param name="Work">The size of <see cref="Region.Work"/>. The output can serve as that region.</param>
/// <param name="Scratch">The size of <see cref="Region.Scratch"/>.</param>
/// <param name="Local">The size of <see cref="Region.Local"/>, for each thread.</param>
/// <param name="CanOverwriteInput">Whether the input may be the same memory as what the first pass writes.</param>
/// <param name="FirstResult">The region that the first pass writes.</param>
internal sealed record MemoryNeeds(long Work, long Scratch, long Local, bool CanOverwriteInput, Region FirstResult)
{
    /// <summary>
    /// With fewer passes, a further array in the cache costs more than their vectors that cross cache lines.
    /// </summary>
    private const int FewestPassesForOwnWork = 3;

    /// <summary>Beyond this many times the second cache, a further array always costs more.</summary>
    private const int MostCachesForOwnWork = 2;

    /// <summary>
    /// Whether a call in place needs no scratch but its own input, as for the inverse of a real array in padded rows.
    /// </summary>
    public bool InputServesAsScratch { get; init; }

    /// <summary>How many passes write to the work region.</summary>
    public int WorkPasses { get; init; }

    /// <summary>
    /// Whether an output that does not start on a vector's boundary should not serve as the work region.
    /// </summary>
    public bool WantsAlignedWork(Target target) =>
        WorkPasses >= FewestPassesForOwnWork
        && Work * target.ScalarBytes <= (long)MostCachesForOwnWork * target.Machine.OuterCacheBytes;
}
