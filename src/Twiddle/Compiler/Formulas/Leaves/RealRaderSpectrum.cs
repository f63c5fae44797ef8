using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Formulas;

/// <summary>What the entries of a transform from reals to reals are, as a function of the angle 2π·jk/p.</summary>
internal enum Wave
{
    /// <summary>cos + sin.</summary>
    Hartley,

    /// <summary>2·cos.</summary>
    Cosine,

    /// <summary>2·sin.</summary>
    Sine,
}

/// <summary>
/// hartleyfilter(p,g,m), cosinefilter(p,g,m) and sinefilter(p,g,m): the first m/2 + 1 bins of the spectrum of m real
/// taps, the wave of 2π·g^-k/p at the lag k. The filter is for n inputs: p - 1 of them for Hartley's wave, and half
/// as many for the others. Either m is n, or the taps are those of the lags -n to n - 1, with zeros between.
/// </summary>
internal sealed class RealRaderSpectrum : Spectrum
{
    /// <summary>How many taps are worked out at a time.</summary>
    private const int Batch = 256;

    private readonly RaderPermutation powers;
    private readonly int inputs;

    public RealRaderSpectrum(Wave wave, int prime, int root, int taps)
        : base(taps / 2 + 1, prime)
    {
        powers = new(prime, root);
        Require(prime > 2, "A real filter needs an odd prime.");
        inputs = InputsOf(wave, prime);
        Require(
            taps >= 2L * inputs || (taps == inputs && IsCircular(wave)),
            $"The filter needs {(IsCircular(wave) ? $"{inputs} taps, or " : "")}at least {2L * inputs} taps.");
        Wave = wave;
        Taps = taps;
    }

    public Wave Wave { get; }

    public override int Taps { get; }

    public override Scalar RealWeight => Wave switch
    {
        Wave.Hartley => 1 + Scalar.ImaginaryOne,
        Wave.Cosine => 2,
        _ => 2 * Scalar.ImaginaryOne,
    };

    /// <summary>The roots of unity other than 1 add up to -1.</summary>
    public int SumOfTaps => Wave switch
    {
        Wave.Sine => 0,
        _ => IsPadded ? -2 : -1,
    };

    internal override string Symbol => Wave switch
    {
        Wave.Hartley => "hartleyfilter",
        Wave.Cosine => "cosinefilter",
        _ => "sinefilter",
    };

    internal override long[] Arguments => [powers.Rows, powers.Root, Taps];

    private bool IsPadded => Taps != inputs;

    public static int InputsOf(Wave wave, int prime) => wave == Wave.Hartley ? prime - 1 : prime / 2;

    /// <summary>Whether the taps repeat after as many lags as there are inputs. Sines come back negated.</summary>
    public static bool IsCircular(Wave wave) => wave != Wave.Sine;

    public override long? TapExponentAt(int index)
    {
        int lag = index < inputs ? index : index - Taps;
        return lag < -inputs ? null : powers.SourceOf(1 + (int)Integers.Mod(-lag, powers.Rows - 1));
    }

    /// <summary>
    /// Without padding, the bins are among those of <see cref="RaderSpectrum"/>, but for quarter turns.
    /// </summary>
    public override void Refine(Span<Complex> bins)
    {
        bins[0] = SumOfTaps;
        if (!IsPadded)
            AsGaussSums(bins[1..]);
    }

    [SkipLocalsInit]
    public void WriteTaps(Span<double> taps)
    {
        var weight = RealWeight.Value;
        int period = powers.Rows - 1;
        Span<Complex> batch = stackalloc Complex[Batch];
        for (int lag = 0; lag < inputs; lag += Batch)
        {
            var roots = batch[..Math.Min(Batch, inputs - lag)];
            powers.Roots.Write(start: period - lag, stride: -1, roots);
            for (int i = 0; i < roots.Length; i++)
                taps[lag + i] = weight.Real * roots[i].Real - weight.Imaginary * roots[i].Imaginary;
        }
        if (!IsPadded)
            return;

        // The negative lags repeat the others, negated for sines.
        double sign = IsCircular(Wave) ? 1 : -1;
        taps[inputs..^inputs].Clear();
        for (int lag = 0; lag < inputs; lag++)
            taps[Taps - inputs + lag] = sign * taps[lag];
    }
}
