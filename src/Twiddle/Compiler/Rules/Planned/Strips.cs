namespace Twiddle.Rules;

/// <summary>
/// A = strips(A, b): in A ⊗ I(m), all of A runs on b of the columns at a time, so that they stay in a cache.
/// It is the segment identity of Johnson et al. 1989, section 4.4.
/// </summary>
internal sealed class Strips : TagRule
{
    /// <summary>The narrowest strip, and the one for arrays that are far beyond the caches, in cache lines.</summary>
    private const int FewestLines = 2, FarLines = 16;

    /// <summary>An array of more than this many times the second cache is far beyond it.</summary>
    private const int FarCaches = 4;

    private const int WidestListed = 1 << 16;

    public override string Name => "strips";

    public override IEnumerable<Formula> Rewrite(Formula formula) =>
        from doublings in Enumerable.Range(1, formula is Transform ? int.Log2(WidestListed) : 0)
        select new StripsTag(formula, 1 << doublings);

    public override IEnumerable<Rewriting> Propose(Formula subject, Site site, PlanningContext context)
    {
        bool hasWholeRows = site.Inner > 1 && site.StripOf is null;
        if (!hasWholeRows || subject is not Transform transform)
            return [];
        return from width in Widths(transform.Size, site.Inner, context)
               from algorithm in context.ProposalsFor(subject, site.InStrips(width), rule => rule != this)
               select Step(subject, new StripsTag(subject, width))
                   .ThenInside(algorithm, formula => new StripsTag(formula, width));
    }

    /// <summary>Enough columns to make long runs, and few enough to stay in one of the caches.</summary>
    private static IEnumerable<int> Widths(int size, int columns, PlanningContext context)
    {
        long points = (long)size * columns;
        if (points <= context.InnerCachePoints)
            return [];
        int[] rooms = context.IsWide
            ? [context.InnerCachePoints / 2, 2 * context.InnerCachePoints, context.OuterCachePoints / 2]
            : [context.InnerCachePoints / 2, context.OuterCachePoints / 2];
        int Fitting(int room) => 1 << int.Log2(Math.Max(1, room / size));
        var widths = rooms.Select(room => Math.Max(FewestLines * context.LinePoints, Fitting(room)));
        if (points > (long)FarCaches * context.OuterCachePoints)
            widths = widths.Append(FarLines * context.LinePoints);
        return widths.Where(width => width < columns && width <= WidestListed).Distinct();
    }
}
