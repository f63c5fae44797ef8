namespace Twiddle.Formulas;

/// <summary>
/// evenuntangle(r,m) and odduntangle(r,m): the last pass of the cosine or sine sums of <see cref="SymmetricSignals"/>.
/// It takes the DFTs of the pairs, one after another, and then the sums of the lone signal, and gives half a period.
/// Bins q and m - q of a pair give bin q of its two signals, as in <see cref="Untangle"/>. After the twiddles, the bin
/// of signal r - t is the conjugate of that of signal t, so the butterfly is irdft(r) and not F(r).
/// </summary>
internal sealed class SymmetricUntangle(SymmetricSignals signals)
    : RealStep(signals.HalfPeriod, signals.PairedPoints + signals.LonePoints, isInverse: false)
{
    internal override string Symbol => signals.IsOdd ? "odduntangle" : "evenuntangle";

    internal override long[] Arguments => [signals.Count, signals.Length];

    /// <summary>The bins 1 to m/2 of a signal.</summary>
    private int LaterBins => signals.Length / 2;

    /// <summary>The outputs of a butterfly that fall in the first half of the period.</summary>
    private int Direct => (signals.Count + 1) / 2;

    /// <summary>The sine sums are i times the DFT.</summary>
    private Scalar Turn => signals.IsOdd ? Scalar.ImaginaryOne : Scalar.One;

    private protected override Formula Define() =>
        new Scatter(Outputs()) * Sum(Kernel(OnFirstBins()), Kernel(OnLaterBins(), LaterBins)) * Inputs();

    private Formula Inputs()
    {
        Formula[] Lone(int first, int count) =>
            signals.HasLoneSignal ? [new Gather(Columns, signals.PairedPoints + first, new Dimension(count, 1))] : [];
        Gather OfPairs(int first, int count, int step) =>
            new(Columns, first, new(signals.Pairs, signals.Length), new(count, step));

        return Stack(
        [
            .. Lone(0, 1), OfPairs(0, 1, 1),
            .. Lone(1, LaterBins), OfPairs(1, LaterBins, 1), OfPairs(signals.Length - 1, LaterBins, -1),
        ]);
    }

    private Formula Outputs()
    {
        var (r, m) = (signals.Count, signals.Length);
        return Stack(
            new Gather(Rows, 0, new Dimension(r / 2 + 1, m)),
            new Gather(Rows, 1, new(Direct, m), new(LaterBins, 1)),
            new Gather(Rows, (r - Direct) * m - 1, new(r - Direct, -m), new(LaterBins, -1)));
    }

    /// <summary>Bin 0 of each pair holds two real numbers, and needs no twiddle.</summary>
    private Formula OnFirstBins()
    {
        int r = signals.Count;
        var paired = Scale(2 * signals.Pairs, Turn.Conjugate()) * new Unpack(signals.Pairs);
        return I(r / 2 + 1, r) * new InverseRealDft(r) * AfterLone(paired, bins: 1);
    }

    private Formula OnLaterBins()
    {
        int pairs = signals.Pairs;
        int v = LaterBins;

        // With A a pair's bin and B the conjugate of its mirror, its signals have (A + B)/2 and (A - B)/2i.
        Scalar Weight(int signal, int input)
        {
            if (signal / 2 != input % pairs)
                return 0;
            if (signal % 2 == 0)
                return 1;
            return input < pairs ? -Scalar.ImaginaryOne : Scalar.ImaginaryOne;
        }

        var separate = Scale(2 * pairs * v, Turn * Scalar.Ratio(1, 2))
            * Tensor(MatrixLiteral.Of(2 * pairs, 2 * pairs, Weight), I(v))
            * Sum(I(pairs * v), new Conjugation(pairs * v));
        var twiddles = Sum(
            from t in Enumerable.Range(signals.FirstPaired, 2 * pairs)
            select t == 0 ? I(v) : new RootProgression(v, signals.Period, t, t));

        var paired = new Conjugation(2 * pairs * v) * twiddles * separate;
        var signs = Sum(I(Direct * v), Scale((signals.Count - Direct) * v, signals.IsOdd ? -1 : 1));
        return signs * Tensor(new InverseRealDft(signals.Count), I(v)) * AfterLone(paired, v);
    }

    /// <summary>The lone signal's sums are real already, and go to the butterfly as they are.</summary>
    private Formula AfterLone(Formula paired, int bins) => signals.HasLoneSignal ? Sum(I(bins), paired) : paired;
}
