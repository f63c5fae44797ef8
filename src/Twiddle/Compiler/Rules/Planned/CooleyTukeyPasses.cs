namespace Twiddle.Rules;

/// <summary>
/// <see cref="CooleyTukey"/> on rows: the first pass reverses the digits, and every other is in place. The passes after
/// the first may run on one block at a time, as (I(a) ⊗ A) · (I(a) ⊗ B) = I(a) ⊗ AB, so that it stays in a cache.
/// </summary>
internal sealed class CooleyTukeyPasses : RowsRule
{
    /// <summary>Blocks pay when the data has at least this many of them.</summary>
    private const int FewestBlocks = 4;

    /// <summary>The parts of the first cache and of the second that a block may take.</summary>
    private const int BlocksInInnerCache = 2, BlocksInOuterCache = 4;

    public override string Name => "cooley-tukey-passes";

    /// <summary>Every pass over all the data.</summary>
    public Rewriting Plain(Rows rows, int[] radices, PlanningContext context) =>
        Passes(rows, Of(rows, radices, wholePasses: radices.Length), context);

    protected override IEnumerable<Formula> Expand(Rows rows) =>
        from radices in Radices.All(rows.Length)
        from wholePasses in Enumerable.Range(0, Math.Max(0, radices.Length - 2)).Prepend(radices.Length)
        select Of(rows, radices, wholePasses);

    protected override IEnumerable<Rewriting> Propose(Rows rows, Site site, PlanningContext context)
    {
        if (!context.Kernels.Covers(rows.Length))
            yield break;
        foreach (int[] radices in context.RadicesFor(rows.Length, site.Pitch, rows.Count))
        {
            var plain = Plain(rows, radices, context);
            yield return plain;
            if (ColumnsFillVectors(rows, site, context))
                continue;
            var digits = Digit.Of(radices);
            foreach (int room in RoomsForBlocks(context))
            {
                int wholePasses = Array.FindIndex(digits, digit => (long)digit.N * digit.B * site.Inner <= room);
                if (rows.Points * site.Inner > (long)FewestBlocks * room && wholePasses >= 0)
                    yield return Passes(rows, Of(rows, radices, wholePasses), context);
            }

            // The mirror image and split parts seldom win, and only for a lone transform.
            if (!context.IsWide || rows.Count > 1 || site.Inner > 1 || radices.Length == 1)
                continue;
            if (rows.Length <= context.InnerCachePoints)
                yield return Transposition.Of(F(rows.Length), plain);
            if (rows.Length >= context.InnerCachePoints / 2 && radices.Length > 2)
                yield return SplitParts.Of(F(rows.Length), plain);
        }
    }

    /// <summary>
    /// The points that a block may have. It shares a cache with its twiddles, and with what streams past.
    /// </summary>
    private static int[] RoomsForBlocks(PlanningContext context) =>
        context.IsWide
            ? [context.InnerCachePoints / BlocksInInnerCache, context.OuterCachePoints / BlocksInOuterCache]
            : [context.OuterCachePoints / BlocksInOuterCache];

    /// <param name="rows">The transforms.</param>
    /// <param name="radices">The factors of their length.</param>
    /// <param name="wholePasses">How many of the last passes run over all the data.</param>
    private static Formula Of(Rows rows, int[] radices, int wholePasses)
    {
        var digits = Digit.Of(radices, rows.Count);
        var passes = Array.ConvertAll(digits, CooleyTukey.Pass);
        if (wholePasses < digits.Length - 2)
        {
            int blocks = digits[wholePasses].A;
            var inBlock = digits[wholePasses..^1]
                .Select(digit => CooleyTukey.Pass(digit with { A = digit.A / blocks }));
            passes = [.. passes[..wholePasses], Tensor(I(blocks), Compose(inBlock)), passes[^1]];
        }
        return Compose(passes) * R(rows.Count == 1 ? radices : [rows.Count, .. radices]);
    }
}
