using System.Numerics;

namespace Twiddle;

/// <summary>The z-transform at points along an arc or a spiral, in O(n log n), as <c>scipy.signal.czt</c> and <c>zoom_fft</c> give it.</summary>
public static class ChirpZ
{
    // A spiral's chirp grows as |ratio|^(k²/2), and the rounding errors of its large end swamp the small one.
    private const double LargestGrowth = 1e8;

    /// <summary>X[k] = Σ x[j]·z^(-j) at z = <paramref name="start"/>·<paramref name="ratio"/>^(-k), for k below <paramref name="count"/>.</summary>
    /// <exception cref="ArgumentException">The spiral is so steep that rounding would take more than half of the digits.</exception>
    public static Complex[] Transform(ReadOnlySpan<Complex> samples, int count, Complex ratio, Complex start) =>
        Evaluate(samples, count, Logarithm.Of(ratio, nameof(ratio)), Logarithm.Of(start, nameof(start)));

    /// <inheritdoc cref="Transform(ReadOnlySpan{Complex}, int, Complex, Complex)"/>
    public static ComplexF[] Transform(ReadOnlySpan<ComplexF> samples, int count, Complex ratio, Complex start) =>
        Narrow(Transform(Widen(samples), count, ratio, start));

    /// <summary>The spectrum at <paramref name="count"/> even steps from the frequency <paramref name="from"/> up to, but without, <paramref name="to"/>.</summary>
    public static Complex[] Zoom(ReadOnlySpan<Complex> samples, double from, double to, int count, double sampleRate)
    {
        if (!(sampleRate > 0 && double.IsFinite(sampleRate)))
            throw new ArgumentOutOfRangeException(nameof(sampleRate), "The sample rate must be finite and above 0.");
        if (!double.IsFinite(from) || !double.IsFinite(to))
            throw new ArgumentOutOfRangeException(double.IsFinite(from) ? nameof(to) : nameof(from), "A frequency must be finite.");
        return Evaluate(samples, count, new(0, ((DoubleDouble)from - to) / sampleRate / count), new(0, (DoubleDouble)from / sampleRate));
    }

    /// <inheritdoc cref="Zoom(ReadOnlySpan{Complex}, double, double, int, double)"/>
    public static Complex[] Zoom(ReadOnlySpan<double> samples, double from, double to, int count, double sampleRate) =>
        Zoom(Array.ConvertAll(samples.ToArray(), sample => (Complex)sample), from, to, count, sampleRate);

    /// <inheritdoc cref="Zoom(ReadOnlySpan{Complex}, double, double, int, double)"/>
    public static ComplexF[] Zoom(ReadOnlySpan<ComplexF> samples, double from, double to, int count, double sampleRate) =>
        Narrow(Zoom(Widen(samples), from, to, count, sampleRate));

    /// <inheritdoc cref="Zoom(ReadOnlySpan{Complex}, double, double, int, double)"/>
    public static ComplexF[] Zoom(ReadOnlySpan<float> samples, double from, double to, int count, double sampleRate) =>
        Narrow(Zoom(Array.ConvertAll(samples.ToArray(), sample => (Complex)sample), from, to, count, sampleRate));

    /// <summary>jk = (j² + k² - (k - j)²)/2 turns the sum into a convolution with a chirp (Rabiner, Schafer and Rader 1969).</summary>
    private static Complex[] Evaluate(ReadOnlySpan<Complex> samples, int count, Logarithm ratio, Logarithm start)
    {
        if (samples.IsEmpty)
            throw new ArgumentException("There are no samples.", nameof(samples));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Array.MaxLength / 4 - samples.Length);
        int n = samples.Length;
        if (Math.Abs(ratio.Growth) * HalfSquare(Math.Max(n, count) - 1).High > Math.Log(LargestGrowth))
            throw new ArgumentException("The spiral is too steep for this many points. Bring the ratio's magnitude nearer to 1.", nameof(ratio));

        Complex[] weighted = new Complex[n], chirp = new Complex[n + count - 1];
        for (int j = 0; j < n; j++)
            weighted[j] = samples[j] * start.Power(-j) * ratio.Power(HalfSquare(j));
        for (int i = 0; i < chirp.Length; i++)
            chirp[i] = ratio.Power(-HalfSquare(i - (n - 1)));
        var bins = Convolution.Linear(chirp, weighted, ConvolutionMode.Valid);
        for (int k = 0; k < count; k++)
            bins[k] *= ratio.Power(HalfSquare(k));
        return bins;
    }

    private static DoubleDouble HalfSquare(int k) => (DoubleDouble)(k / 2.0) * k;

    private static Complex[] Widen(ReadOnlySpan<ComplexF> values) => Array.ConvertAll(values.ToArray(), value => new Complex(value.Real, value.Imaginary));

    private static ComplexF[] Narrow(Complex[] values) => Array.ConvertAll(values, value => new ComplexF((float)value.Real, (float)value.Imaginary));

    /// <summary>The number exp(Growth + 2πi·Turns). The angle has twice the digits of a double, since whole turns are dropped from its multiples.</summary>
    private readonly record struct Logarithm(double Growth, DoubleDouble Turns)
    {
        public static Logarithm Of(Complex value, string name) => Complex.IsFinite(value) && value != 0
            ? new(Math.Log(value.Magnitude), double.Atan2Pi(value.Imaginary, value.Real) / 2)
            : throw new ArgumentOutOfRangeException(name, "The value must be finite and not zero.");

        public Complex Power(DoubleDouble exponent)
        {
            var turns = Turns * exponent;
            var (sine, cosine) = double.SinCosPi(2 * (turns.High - Math.Round(turns.High) + turns.Low));
            return Math.Exp(Growth * exponent.High) * new Complex(cosine, sine);
        }
    }
}
