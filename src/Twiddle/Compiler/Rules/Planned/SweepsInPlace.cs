namespace Twiddle.Rules;

/// <summary>
/// A long transform with no second array. For N = a·m·a, <see cref="CooleyTukey"/> in the radices a, m, a has a digit
/// reversal that only exchanges the first digit with the last (Swarztrauber 1984, section 2). That transposes each of m
/// tiles of a × a points where it lies, and is done together with the first transforms:
/// F(N) = (F(a) ⊗ I(ma)) · T(N,ma) · (I(a) ⊗ (F(m) ⊗ I(a)) · T(ma,a)) · Q' · (I(m) ⊗ (I(a) ⊗ F(a)) · L(a²,a)) · Q,
/// where Q = L(am,m) ⊗ I(a) gathers the tiles.
/// </summary>
internal sealed class SweepsInPlace : BreakdownRule
{
    /// <summary>The side of a tile is at least this. Narrower tiles are too many short runs of memory.</summary>
    private const int ShortestSide = 16;

    /// <summary>A tile is read, held and written, so it should take this part of the second cache.</summary>
    private const int TilesInCache = 8;

    /// <summary>A strip should take this part of the second cache.</summary>
    private const int StripsInCache = 4;

    /// <summary>
    /// A strip's rows are runs of this many cache lines, or of the fewest if it would overflow the second cache.
    /// </summary>
    private const int UsualLines = 16, FewestLines = 2;

    public override string Name => "sweeps-in-place";

    public override bool WorksInPlace => true;

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from a in Sides(dft.Size)
        let m = dft.Size / a / a
        from strip in Integers.ProperDivisors(m * a).Append(m * a)
        from middleStrip in Integers.ProperDivisors(a).Append(a)
        select new Layout(a, m, middleStrip, strip).Of(new Rows(a, a).ToFormula(), F(m), F(a));

    protected override IEnumerable<Rewriting> Propose(Dft dft, Site site, PlanningContext context)
    {
        bool isLong = dft.Size >= context.OuterCachePoints || site.IsInPlace;
        if (!isLong || site.Inner > 1 || !context.Kernels.Covers(dft.Size))
            return [];

        // The larger the tiles, the shorter the columns of the second sweep, which must fit the cache too.
        double wanted = Math.Max(Math.Sqrt(context.OuterCachePoints / TilesInCache), Math.Cbrt(dft.Size) / 2);
        var sides = Sides(dft.Size).Where(a => a >= ShortestSide).OrderBy(a => Math.Abs(Math.Log2(a / wanted)));
        return sides.Take(context.Breadth).SelectMany(a => Propose(dft, a, context));
    }

    private static IEnumerable<int> Sides(int size) => Integers.ProperDivisors(size).Where(a => size / a % a == 0);

    /// <summary>How many of some columns to take at a time.</summary>
    private static int StripWidth(int height, int columns, PlanningContext context)
    {
        int fitting = context.OuterCachePoints / StripsInCache / height;
        int wanted = Math.Clamp(fitting, FewestLines * context.LinePoints, UsualLines * context.LinePoints);
        return TwoSweeps.Near(columns, wanted, context.LinePoints);
    }

    private IEnumerable<Rewriting> Propose(Dft dft, int a, PlanningContext context)
    {
        int m = dft.Size / a / a;
        bool middleFitsCache = (long)m * a <= context.OuterCachePoints / 2;
        int middleStrip = middleFitsCache ? a : StripWidth(m, a, context);
        var layout = new Layout(a, m, middleStrip, LastStrip: StripWidth(a, m * a, context));

        // A tile can overwrite itself only if it goes through scratch, which takes two passes.
        var passes = new CooleyTukeyPasses();
        int[]? sideRadices = context.Radices.Best(a, 2, columns: (long)m * a).Find(radices => radices.Length > 1);
        if (sideRadices is null)
            yield break;
        var tile = passes.Plain(new(a, a), sideRadices, context);
        var last = passes.Plain(new(1, a), sideRadices, context);
        var outline = Step(dft, layout.Of(new Rows(a, a).ToFormula(), F(m), F(a)));
        foreach (int[] radices in context.Radices.Best(m, context.Breadth, columns: a))
        {
            var middle = m == 1 ? new(I(1)) : passes.Plain(new(1, m), radices, context);
            yield return outline
                .ThenInside(tile, formula => layout.Of(formula, F(m), F(a)))
                .ThenInside(middle, formula => layout.Of(tile.Formula, formula, F(a)))
                .ThenInside(last, formula => layout.Of(tile.Formula, middle.Formula, formula));
        }
    }

    /// <param name="A">The side of a tile.</param>
    /// <param name="M">The number of tiles.</param>
    /// <param name="MiddleStrip">How many of its a columns the second sweep takes at a time.</param>
    /// <param name="LastStrip">How many of its ma columns the third sweep takes at a time.</param>
    private sealed record Layout(int A, int M, int MiddleStrip, int LastStrip)
    {
        public Formula Of(Formula tile, Formula middle, Formula last)
        {
            var first = Tensor(L(A * M, A), I(A)) * Tensor(I(M), OwnPass(tile)) * Tensor(L(A * M, M), I(A));
            var columns = M == 1 || MiddleStrip == A ? middle : new StripsTag(middle, MiddleStrip);
            var second = Tensor(I(A), columns, I(A)) * Tensor(I(A), T(M * A, A));
            var third = Tensor(new StripsTag(last, LastStrip), I(M * A)) * TwiddleSplitting.Of(A, M * A, LastStrip);
            return third * second * OwnPass(first);
        }
    }
}
