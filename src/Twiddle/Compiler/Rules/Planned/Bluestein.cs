namespace Twiddle.Rules;

/// <summary>
/// Since jk = (j² + k² - (k-j)²)/2, any DFT is a convolution with a chirp, padded to a convenient m ≥ 2n - 2
/// (Bluestein 1970):
/// F(n) = chirp(n) · I(n,m) · conv(taps(chirpfilter(n,m))) · I(m,n) · chirp(n).
/// </summary>
internal sealed class Bluestein : BreakdownRule
{
    public override string Name => "bluestein";

    public override bool KeepsAccuracy => false;

    public static Formula Of(int n, int m) =>
        new Chirp(n) * I(n, m) * Convolution(n, m).Definition * I(m, n) * new Chirp(n);

    /// <summary>The padded sizes worth trying: those with small factors, up to the first power of two.</summary>
    public static IEnumerable<int> PaddedSizes(int n)
    {
        long least = Math.Max(2L * n - 2, n);
        long power = (long)System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)least);
        long most = Math.Min(power, int.MaxValue);
        var sizes = Integers.Smooth(least, most, 2, 3, 5).Union(Ladder.Between(least, most));
        return sizes.Select(size => (int)size);
    }

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from form in (Func<int, int, Formula>[])[Of, Pruned, InThreeParts]
        from m in dft.Size < 2 ? [] : PaddedSizes(dft.Size)
        select form(dft.Size, m);

    protected override IEnumerable<Rewriting> Propose(Dft dft, Site site, PlanningContext context)
    {
        int n = dft.Size;
        if (context.Kernels.Covers(n))
            return [];

        // A length that is not prime has other ways, which mostly win.
        int count = Integers.IsPrime(n) ? context.Breadth : (context.Breadth + 1) / 2;
        if (context.Kernels.IsShipped)
            return Ladder.From(2L * n - 2, context.Cost).Take(count).Select(m => Step(dft, InThreeParts(n, m)));

        // A plan shares nothing, so it need not keep to the ladder. Its passes want whole vectors.
        int unit = Math.Min(context.VectorPoints * context.VectorPoints * 2, 1 << int.Log2(n));
        var sizes = PaddedSizes(n).Where(m => m % unit == 0).OrderBy(m => context.Cost.OfDft(m));
        return sizes.Take(count).Select(m => Step(dft, Pruned(n, m)));
    }

    private static ConvolutionTransform Convolution(int n, int m) => new(new TapsDiagonal(new ChirpSpectrum(n, m)), 0);

    /// <summary>
    /// The chirps in passes of their own, which pad only to m/2 if that is enough. The other half is then known to be
    /// zero going in, and unused coming out, so the convolution's outer passes leave it out.
    /// </summary>
    private static Formula Pruned(int n, int m)
    {
        int half = m % 2 == 0 && m / 2 >= n ? m / 2 : m;
        var convolution = OwnPass(I(half, m) * Convolution(n, m) * I(m, half));
        return OwnPass(new Chirp(n) * I(n, half)) * convolution * OwnPass(I(half, n) * new Chirp(n));
    }

    /// <summary>The chirps and the padding apart from the convolution, whose passes then stay plain.</summary>
    private static Formula InThreeParts(int n, int m) =>
        OwnPass(new Chirp(n) * I(n, m)) * OwnPass(Convolution(n, m)) * OwnPass(I(m, n) * new Chirp(n));
}
