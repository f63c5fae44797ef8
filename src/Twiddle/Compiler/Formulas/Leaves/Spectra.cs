using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>
/// The diagonal F(n)·h/n that carries out a circular convolution with a filter h between two DFTs.
/// The filter's taps are powers of one root of unity, or zero; or they are real parts of multiples of those.
/// </summary>
internal abstract class Spectrum(long size, long order) : FilterDiagonal(size)
{
    public long Order => order;

    /// <summary>The length n of the filter. The diagonal may have only the first of its bins.</summary>
    public virtual int Taps => Rows;

    /// <summary>If the taps are real, the c for which each is Re(c·w), where w is its root.</summary>
    public virtual Scalar? RealWeight => null;

    /// <summary>A tap's root is w(Order, exponent); null stands for a tap of zero.</summary>
    public abstract long? TapExponentAt(int index);

    public sealed override Formula Down => F(Taps);

    public sealed override Diagonal TapsAsDiagonal => new TapsDiagonal(this);

    /// <summary>
    /// Takes rounding error out of the computed bins of F(n)·h, where something is known about them exactly. They may
    /// be in any order that starts with the bin 0.
    /// </summary>
    public virtual void Refine(Span<Complex> bins)
    {
    }

    /// <summary>Writes all the taps.</summary>
    public virtual void WriteTaps(Span<Complex> taps) => TapsAsDiagonal.Write(start: 0, stride: 1, taps);

    public sealed override Scalar EntryAt(int index)
    {
        var bin = BinOfRoots(index);
        if (RealWeight is not { } weight)
            return bin;
        return (weight * bin + (weight * BinOfRoots(Taps - index)).Conjugate()) * Scalar.Ratio(1, 2);
    }

    internal sealed override Complex[] Apply(Complex[] input)
    {
        var spectrum = new Dft(Taps).Apply([.. Enumerable.Range(0, Taps).Select(TapsAsDiagonal.ValueAt)]);
        return [.. input.Select((value, i) => spectrum[i] / Taps * value)];
    }

    /// <summary>Corrects the size of bins that are known to be √Order.</summary>
    private protected void AsGaussSums(Span<Complex> bins)
    {
        foreach (ref var bin in bins)
        {
            var (real, imaginary) = ((DoubleDouble)bin.Real, (DoubleDouble)bin.Imaginary);
            double excess = (real * real + imaginary * imaginary - order).High / (2.0 * order);
            bin -= bin * excess;
        }
    }

    private Scalar BinOfRoots(int index)
    {
        long common = order / Integers.Gcd(order, Taps) * Taps;
        var terms = new List<ScalarTerm>();
        for (int j = 0; j < Taps; j++)
        {
            long turn = (long)j * index % Taps;
            if (TapExponentAt(j) is long exponent)
                terms.Add(new(1, Taps, 1, common, exponent * (common / order) + turn * (common / Taps)));
        }
        return Scalar.Of(terms);
    }
}

/// <summary>raderfilter(p,g): the spectrum of the p - 1 taps w(p, g^-m).</summary>
internal sealed class RaderSpectrum(int prime, int root) : Spectrum(prime - 1L, prime)
{
    private readonly RaderPermutation powers = new(prime, root);

    internal override string Symbol => "raderfilter";

    internal override long[] Arguments => [prime, root];

    public override long? TapExponentAt(int index) => powers.SourceOf(1 + (Rows - index) % Rows);

    /// <summary>The bins are Gauss sums: the first is -1, and the others have the size √p.</summary>
    public override void Refine(Span<Complex> bins)
    {
        bins[0] = -1;
        AsGaussSums(bins[1..]);
    }

    public override void WriteTaps(Span<Complex> taps) => powers.Roots.Write(start: Rows, stride: -1, taps);
}

/// <summary>
/// chirpfilter(n,m): the spectrum of the m taps that hold the conjugate of chirp(n) at the indices ±k mod m.
/// </summary>
internal sealed class ChirpSpectrum : Spectrum
{
    private readonly Chirp chirp;

    public ChirpSpectrum(int length, int size)
        : base(size, 2L * length)
    {
        chirp = new(length);
        Require(size >= 2L * length - 2 && size >= length, "A chirp of n points needs a filter of at least 2n - 2.");
    }

    internal override string Symbol => "chirpfilter";

    internal override long[] Arguments => [chirp.Rows, Rows];

    public override long? TapExponentAt(int index)
    {
        int k = Math.Min(index, Rows - index);
        return k < chirp.Rows ? -chirp.ExponentAt(k) : null;
    }

    public override void WriteTaps(Span<Complex> taps)
    {
        int n = chirp.Rows;
        chirp.Write(start: 0, stride: 1, taps[..n]);
        taps[n..].Clear();
        taps[0] = 1;
        for (int k = 1; k < n; k++)
            taps[^k] = taps[k] = Complex.Conjugate(taps[k]);
    }
}
