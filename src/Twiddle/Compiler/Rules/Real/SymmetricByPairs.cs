namespace Twiddle.Rules.Real;

/// <summary>
/// Types I and V are the DFTs of even and odd signals. Decimation in time makes r signals of one, of which half are
/// mirror images of the others (Swarztrauber 1986). The rest are transformed two at a time, as h ≈ r/4 complex ones:
/// dct(1, rm/2 + 1) = evenuntangle(r,m) · ((I(h) ⊗ F(m)) · L(hm,h) ⊕ dct(1, m/2 + 1)) · evenpairs(r,m).
/// That is half the work of the real DFT of the period, and nothing is divided by a sine.
/// </summary>
internal sealed class SymmetricByPairs : BreakdownRule<Trigonometric>
{
    public override string Name => "symmetric-by-pairs";

    /// <summary>With the smallest radix, which suits straight-line code; none for a prime period.</summary>
    public static IEnumerable<Formula> WithFewestSignals(Trigonometric transform) =>
        WaysToDecimate(transform).Take(1).Select(signals => Of(signals, RowsOf(signals).ToFormula()));

    public override IEnumerable<Formula> Expand(Trigonometric transform) =>
        from signals in WaysToDecimate(transform)
        from form in (Formula[])[Of(signals, RowsOf(signals).ToFormula()), OnColumns(signals)]
        select form;

    protected override IEnumerable<Rewriting> Propose(Trigonometric transform, Site site, PlanningContext context) =>
        WaysToDecimate(transform)
            .Where(signals => signals.Count <= context.Kernels.LargestRadix)
            .OrderBy(signals => WorkOf(signals, context))
            .Take(context.Breadth + 1)
            .SelectMany(signals => Propose(transform, signals, site, context));

    private static IEnumerable<SymmetricSignals> WaysToDecimate(Trigonometric transform)
    {
        if (transform.ShiftsTime || transform.ShiftsFrequency)
            return [];
        int period = transform.DftSize;
        return from r in Integers.ProperDivisors(period)
               where r <= SymmetricSignals.MostSignals && period / r >= SymmetricSignals.ShortestSignal
               select new SymmetricSignals(r, period / r, transform.IsSine);
    }

    private static double WorkOf(SymmetricSignals signals, PlanningContext context)
    {
        double complexSignals = signals.Pairs + (signals.HasLoneSignal ? 0.5 : 0);
        double lastPass = signals.Period / 4.0 / context.VectorPoints * KernelWork.Of(signals.Count, context.Target);
        return context.Cost.OfDft(signals.Length, complexSignals) + lastPass;
    }

    private static Rows RowsOf(SymmetricSignals signals) => new(signals.Pairs, signals.Length);

    /// <summary>The complex transforms commuted, so that they run side by side and the last pass transposes.</summary>
    private static Formula OnColumns(SymmetricSignals signals)
    {
        var (h, m) = RowsOf(signals);
        return Of(signals, Tensor(F(m), I(h)), toRows: L(h * m, h));
    }

    /// <param name="signals">How the period is decimated.</param>
    /// <param name="transforms">The complex transforms.</param>
    /// <param name="toRows">What puts their results one after another, if they do not.</param>
    private static Formula Of(SymmetricSignals signals, Formula transforms, Formula? toRows = null)
    {
        toRows ??= I(transforms.Rows);
        if (signals.HasLoneSignal)
        {
            transforms = Sum(transforms, OnHalfPeriod(signals.IsOdd, signals.Length));
            toRows = Sum(toRows, I(signals.LonePoints));
        }
        var sums = new SymmetricUntangle(signals) * toRows * transforms * new SymmetricPairs(signals);
        if (!signals.IsOdd)
            return sums;
        var padding = WithEnds(signals.Period);
        return WithoutEnds(signals.Period) * sums * (signals.PairsMeetAxis ? OwnPass(padding) : padding);
    }

    /// <summary>The cosine or sine sums for half a period.</summary>
    private static Formula OnHalfPeriod(bool isSine, int period)
    {
        var transform = Trigonometric.Unshifted(isSine, period);
        return isSine ? OwnPass(WithEnds(period)) * transform : transform;
    }

    /// <summary>Adds the zeros that an odd signal has on its axes.</summary>
    private static Formula WithEnds(int period) => CosineRules.Inset(period / 2 + 1, (period - 1) / 2);

    /// <summary>Drops them.</summary>
    private static Formula WithoutEnds(int period) => CosineRules.Inset((period - 1) / 2, period / 2 + 1);

    private IEnumerable<Rewriting> Propose(
        Trigonometric transform, SymmetricSignals signals, Site site, PlanningContext context)
    {
        var rows = RowsOf(signals);
        var outline = Step(transform, Of(signals, rows.ToFormula()));
        if (rows.Count > 1)
            yield return Step(transform, OnColumns(signals));

        List<Rewriting> algorithms = rows.Count > 1 && context.Kernels.Covers(rows.Length)
            ? context.ProposalsFor(rows.ToFormula(), site, rule => rule is RowsRule)
            : [];
        if (algorithms.Count == 0)
            yield return outline;
        foreach (var algorithm in algorithms.Take(context.Breadth))
            yield return outline.ThenInside(algorithm, formula => Of(signals, formula));
    }
}
