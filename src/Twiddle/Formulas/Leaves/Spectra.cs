using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>
/// The diagonal F(n)·h/n that carries out a circular convolution with a filter h between two DFTs.
/// The filter's taps are powers of one root of unity, or zero.
/// </summary>
internal abstract class Spectrum(long size, long order) : Diagonal(size)
{
    public long Order => order;

    /// <summary>A tap is w(Order, exponent); null stands for zero.</summary>
    public abstract long? TapExponentAt(int index);

    public Complex TapAt(int index) => TapExponentAt(index) is long exponent ? Octant.Root(order, exponent) : Complex.Zero;

    /// <summary>Takes rounding error out of a computed bin of F(n)·h, where something is known about it exactly.</summary>
    public virtual Complex Refine(int index, Complex bin) => bin;

    public sealed override Scalar EntryAt(int index)
    {
        long common = order / Integers.Gcd(order, Rows) * Rows;
        var terms = new List<ScalarTerm>();
        for (int j = 0; j < Rows; j++)
        {
            if (TapExponentAt(j) is long exponent)
                terms.Add(new(1, Rows, 1, common, exponent * (common / order) + (long)j * index % Rows * (common / Rows)));
        }
        return Scalar.Of(terms);
    }

    internal sealed override Complex[] Apply(Complex[] input)
    {
        var spectrum = new Dft(Rows).Apply([.. Enumerable.Range(0, Rows).Select(TapAt)]);
        return [.. spectrum.Select((entry, i) => entry / Rows * input[i])];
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
    public override Complex Refine(int index, Complex bin)
    {
        if (index == 0)
            return -1;
        var (real, imaginary) = ((DoubleDouble)bin.Real, (DoubleDouble)bin.Imaginary);
        double excess = (real * real + imaginary * imaginary - prime).High / (2.0 * prime);
        return bin - bin * excess;
    }
}

/// <summary>chirpfilter(n,m): the spectrum of the m taps that hold the conjugate of chirp(n) at the indices ±k mod m.</summary>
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

    public override long? TapExponentAt(int index) => Math.Min(index, Rows - index) is var k && k < chirp.Rows ? -chirp.ExponentAt(k) : null;
}
