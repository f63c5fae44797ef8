namespace Twiddle.Rules;

/// <summary>
/// Since jk = (j² + k² - (k-j)²)/2, any DFT is a convolution with a chirp, padded to a convenient m ≥ 2n - 2 (Bluestein 1970):
/// F(n) = chirp(n) · I(n,m) · conj(F(m)) · chirpfilter(n,m) · F(m) · I(m,n) · chirp(n).
/// </summary>
internal sealed class Bluestein : BreakdownRule
{
    public override string Name => "bluestein";

    public override bool KeepsAccuracy => false;

    public static Formula Of(int n, int m) =>
        new Chirp(n) * I(n, m) * Conj(F(m)) * new ChirpSpectrum(n, m) * F(m) * I(m, n) * new Chirp(n);

    /// <summary>
    /// The same with the chirps in passes of their own, which pad only to m/2 if that is enough.
    /// The other half is then known to be zero going in, and unused coming out, so the outer passes of the DFTs leave it out.
    /// </summary>
    public static Formula InPasses(int n, int m)
    {
        int half = m % 2 == 0 && m / 2 >= n ? m / 2 : m;
        return OwnPass(new Chirp(n) * I(n, half)) * OwnPass(I(half, m) * Conj(F(m)) * new ChirpSpectrum(n, m)) * F(m) * I(m, half) * OwnPass(I(half, n) * new Chirp(n));
    }

    /// <summary>The padded sizes worth trying: those with small factors, up to the first power of two.</summary>
    public static IEnumerable<int> PaddedSizes(int n)
    {
        long least = Math.Max(2L * n - 2, n), power = (long)System.Numerics.BitOperations.RoundUpToPowerOf2((ulong)least);
        return Integers.Smooth(least, Math.Min(power, int.MaxValue), 2, 3, 5).ConvertAll(size => (int)size);
    }

    public override IEnumerable<Formula> Expand(Dft dft) => dft.Size < 2 ? [] : from m in PaddedSizes(dft.Size) select Of(dft.Size, m);
}
