using System.Numerics;
using Twiddle.Signals;

namespace Twiddle;

/// <summary>
/// The z-transform at points along an arc or a spiral, in O(n log n), as <c>scipy.signal.czt</c> and <c>zoom_fft</c>
/// give it.
/// </summary>
public static class ChirpZ
{
    // A spiral's chirp grows as |ratio|^(k²/2), and the rounding errors of its large end swamp the small one.
    private const double LargestGrowth = 1e8;

    /// <summary>
    /// X[k] = Σ x[j]·z^(-j) at z = <paramref name="start"/>·<paramref name="ratio"/>^(-k), for k below
    /// <paramref name="count"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The spiral is so steep that rounding would take more than half of the digits.
    /// </exception>
    public static Complex[] Transform(ReadOnlySpan<Complex> samples, int count, Complex ratio, Complex start) =>
        Evaluate(samples, count, Logarithm.Of(ratio, nameof(ratio)), Logarithm.Of(start, nameof(start)));

    /// <inheritdoc cref="Transform(ReadOnlySpan{Complex}, int, Complex, Complex)"/>
    public static ComplexF[] Transform(ReadOnlySpan<ComplexF> samples, int count, Complex ratio, Complex start) =>
        Narrow(Transform(Widen(samples), count, ratio, start));

    /// <summary>
    /// The spectrum at <paramref name="count"/> even steps from the frequency <paramref name="from"/> up to, but
    /// without, <paramref name="to"/>.
    /// </summary>
    public static Complex[] Zoom(ReadOnlySpan<Complex> samples, double from, double to, int count, double sampleRate)
    {
        if (!(sampleRate > 0 && double.IsFinite(sampleRate)))
            throw new ArgumentOutOfRangeException(nameof(sampleRate), "The sample rate must be finite and above 0.");
        if (!double.IsFinite(from) || !double.IsFinite(to))
            throw new ArgumentOutOfRangeException(
                double.IsFinite(from) ? nameof(to) : nameof(from), "A frequency must be finite.");
        var turnsPerStep = ((DoubleDouble)from - to) / sampleRate / count;
        return Evaluate(samples, count, new(0, turnsPerStep), new(0, (DoubleDouble)from / sampleRate));
    }

    /// <inheritdoc cref="Zoom(ReadOnlySpan{Complex}, double, double, int, double)"/>
    public static Complex[] Zoom(ReadOnlySpan<double> samples, double from, double to, int count, double sampleRate) =>
        Zoom(Widen(samples), from, to, count, sampleRate);

    /// <inheritdoc cref="Zoom(ReadOnlySpan{Complex}, double, double, int, double)"/>
    public static ComplexF[] Zoom(
        ReadOnlySpan<ComplexF> samples, double from, double to, int count, double sampleRate) =>
        Narrow(Zoom(Widen(samples), from, to, count, sampleRate));

    /// <inheritdoc cref="Zoom(ReadOnlySpan{Complex}, double, double, int, double)"/>
    public static ComplexF[] Zoom(ReadOnlySpan<float> samples, double from, double to, int count, double sampleRate) =>
        Narrow(Zoom(Widen(samples), from, to, count, sampleRate));

    private static Complex[] Evaluate(ReadOnlySpan<Complex> samples, int count, Logarithm ratio, Logarithm start)
    {
        if (samples.IsEmpty)
            throw new ArgumentException("There are no samples.", nameof(samples));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Array.MaxLength / 4 - samples.Length);
        double growth = Math.Abs(ratio.Growth) * Math.Pow(Math.Max(samples.Length, count) - 1, 2) / 2;
        if (growth > Math.Log(LargestGrowth))
            throw new ArgumentException(
                "The spiral is too steep for this many points. Bring the ratio's magnitude nearer to 1.",
                nameof(ratio));
        return Chirps.For(samples.Length, count, ratio, start).Transform(samples);
    }

    private static Complex[] Widen(ReadOnlySpan<ComplexF> values) =>
        Array.ConvertAll(values.ToArray(), value => new Complex(value.Real, value.Imaginary));

    private static Complex[] Widen<T>(ReadOnlySpan<T> values)
        where T : INumberBase<T>
    {
        var widened = GC.AllocateUninitializedArray<Complex>(values.Length);
        for (int i = 0; i < widened.Length; i++)
            widened[i] = double.CreateTruncating(values[i]);
        return widened;
    }

    private static ComplexF[] Narrow(Complex[] values) =>
        Array.ConvertAll(values, value => new ComplexF((float)value.Real, (float)value.Imaginary));
}
