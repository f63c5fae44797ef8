namespace Twiddle.Formulas;

/// <summary>
/// untangle(r,m): the last pass of a real DFT of rm points, given the DFTs of the signals of pairs(r,m), one after
/// another. Bins q and m - q of a pair give bin q of each of its two real signals (Swarztrauber 1984 mentions this in
/// section 1); a twiddled F(r) over those gives r bins, of which the later half are stored as their mirror images.
/// tangle(r,m) is the first pass of the unscaled inverse.
/// </summary>
internal sealed class Untangle : RealStep
{
    private const int MostSignals = 1024;

    private readonly int signals, length;

    public Untangle(int signals, int length, bool isInverse)
        : base((long)signals * length / 2 + 1, (signals + 1L) / 2 * length, isInverse)
    {
        Require(signals % 2 == 0 || length % 2 == 1, "An odd number of signals must have an odd length.");
        Require(signals <= MostSignals, $"There can be at most {MostSignals} signals.");
        this.signals = signals;
        this.length = length;
    }

    internal override string Symbol => IsInverse ? "tangle" : "untangle";

    internal override long[] Arguments => [signals, length];

    /// <summary>The complex signals.</summary>
    private int PairCount => (signals + 1) / 2;

    /// <summary>The bins 1 to m/2 of a signal.</summary>
    private int LaterBins => length / 2;

    private protected override Formula Define()
    {
        // Bin 0 of each pair holds two real numbers, so it has a kernel of its own.
        List<Formula> kernels = [Kernel(OnFirstBins())];
        if (LaterBins > 0)
            kernels.Add(Kernel(OnLaterBins(), LaterBins));
        var source = IsInverse ? PlacesInSpectrum() : PlacesInPairs();
        var result = IsInverse ? PlacesInPairs() : PlacesInSpectrum();
        return new Scatter(result) * Sum(kernels) * source;
    }

    /// <summary>Bin 0 of each pair, then their later bins, and then the mirror images of those.</summary>
    private Formula PlacesInPairs()
    {
        int points = PairCount * length;
        var eachPair = new Dimension(PairCount, length);
        List<Formula> places = [new Gather(points, 0, eachPair)];
        if (LaterBins > 0)
        {
            places.Add(new Gather(points, 1, eachPair, new(LaterBins, 1)));
            places.Add(new Gather(points, length - 1, eachPair, new(LaterBins, -1)));
        }
        return Stack([.. places]);
    }

    /// <summary>The multiples of m, then the bins that lie as they are, and then those that lie mirrored.</summary>
    private Formula PlacesInSpectrum()
    {
        int bins = (int)((long)signals * length / 2 + 1);
        int mirrored = signals - PairCount;
        List<Formula> places = [new Gather(bins, 0, new Dimension(signals / 2 + 1, length))];
        if (LaterBins > 0)
            places.Add(new Gather(bins, 1, new(PairCount, length), new(LaterBins, 1)));
        if (LaterBins > 0 && mirrored > 0)
            places.Add(new Gather(bins, (long)mirrored * length - 1, new(mirrored, -length), new(LaterBins, -1)));
        return Stack([.. places]);
    }

    private Formula OnFirstBins() => IsInverse
        ? new Pairs(signals, 1, isInverse: false) * new InverseRealDft(signals)
        : new RealDft(signals) * new Pairs(signals, 1, isInverse: true);

    /// <summary>The work on the bins 1 to m/2 and their mirror images.</summary>
    private Formula OnLaterBins()
    {
        int r = signals;
        int h = PairCount;
        int v = LaterBins;
        Formula Mirrored(int rows) => rows == h ? I(h * v) : Sum(I(h * v), new Conjugation((rows - h) * v));

        var butterflies = Tensor(F(r), I(v));
        var twiddles = Sum(
            from t in Enumerable.Range(0, r)
            select t == 0 ? I(v) : new RootProgression(v, (long)r * length, t, t));
        if (IsInverse)
        {
            var join = Tensor(MatrixLiteral.Of(2 * h, r, (bin, signal) => Weight(signal, bin)), I(v));
            return Mirrored(2 * h) * join * Conj(twiddles * butterflies) * Mirrored(r);
        }
        var separate = Scale(r * v, Scalar.Ratio(1, 2)) * Tensor(MatrixLiteral.Of(r, 2 * h, Weight), I(v));
        return Mirrored(r) * butterflies * twiddles * separate * Mirrored(2 * h);
    }

    /// <summary>
    /// With A a pair's bin and B the conjugate of its mirror, its signals have (A + B)/2 and (A - B)/2i.
    /// </summary>
    /// <param name="signal">One of the real signals.</param>
    /// <param name="bin">The A of each pair comes first, and then the B of each.</param>
    private Scalar Weight(int signal, int bin)
    {
        int pair = bin % PairCount;
        bool isEven = signals % 2 == 0;
        int realSignal = isEven ? 2 * pair : pair;
        int imaginarySignal = isEven ? realSignal + 1 : pair + PairCount - 1;
        Scalar weight = signal == realSignal ? 1 : 0;

        // The middle signal of an odd number is taken from the pair in which it is the real part.
        // Going back, both pairs get it.
        bool isTakenElsewhere = !IsInverse && !isEven && pair == 0;
        if (signal != imaginarySignal || isTakenElsewhere)
            return weight;
        bool isMirror = bin >= PairCount;
        return weight + (isMirror == IsInverse ? -Scalar.ImaginaryOne : Scalar.ImaginaryOne);
    }
}
