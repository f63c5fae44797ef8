namespace Twiddle.Formulas;

/// <summary>
/// evenpairs(r,m) and oddpairs(r,m): from half a period, makes the interleaved complex signals of
/// <see cref="SymmetricSignals"/>, followed by the samples of the lone signal.
/// </summary>
internal sealed class SymmetricPairs(SymmetricSignals signals)
    : RealStep(signals.PairedPoints + signals.LoneSamples, signals.HalfPeriod, isInverse: false)
{
    internal override string Symbol => signals.IsOdd ? "oddpairs" : "evenpairs";

    internal override long[] Arguments => [signals.Count, signals.Length];

    private protected override Formula Define()
    {
        int r = signals.Count;
        int pairs = signals.Pairs;
        int first = signals.FirstPaired;
        int laterRows = signals.Length / 2;
        int earlierRows = signals.Length - laterRows;
        var forwards = new Gather(Columns, first, new(earlierRows, r), new(2 * pairs, 1));
        var earlier = new Pack(earlierRows * pairs) * forwards;

        // In the mirror image a pair a + ib lies as b, a. Read as it lies, it needs no shuffle:
        // a + ib = i·conj(b + ia).
        int mirrored = laterRows * pairs;
        var turn = Scale(mirrored, signals.IsOdd ? -Scalar.ImaginaryOne : Scalar.ImaginaryOne);
        var backwards = new Gather(Columns, r * laterRows - first - 1, new(laterRows, -r), new(pairs, -2), new(2, 1));
        var later = turn * new Conjugation(mirrored) * new Pack(mirrored) * backwards;

        if (!signals.HasLoneSignal)
            return Stack(earlier, later);
        var lone = new Gather(Columns, signals.IsOdd ? r : 0, new Dimension(signals.LoneSamples, r));
        return Stack(earlier, later, new RealPart(lone.Rows) * lone);
    }
}
