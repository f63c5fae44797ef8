using System.Numerics;
using Twiddle.Signals;

namespace Twiddle;

/// <summary>The spectra of a signal's segments. Change its bins, and <see cref="Stft"/> turns it back into a signal.</summary>
/// <typeparam name="TBin"><see cref="Complex"/> or <see cref="ComplexF"/>.</typeparam>
public sealed class ShortTimeSpectrum<TBin> where TBin : unmanaged
{
    internal ShortTimeSpectrum(double[] times, double[] frequencies, TBin[,] bins) => (Times, Frequencies, Bins) = (times, frequencies, bins);

    /// <summary>The middle of each segment, in seconds.</summary>
    public double[] Times { get; }

    /// <summary>From zero to half the sample rate for a real signal; in the order of <see cref="Fft.Frequencies"/> for a complex one.</summary>
    public double[] Frequencies { get; }

    /// <summary>Indexed by segment and then by frequency: the transpose of scipy's array.</summary>
    public TBin[,] Bins { get; }
}

/// <summary>The short-time Fourier transform and its inverse, as <c>scipy.signal.stft</c> and <c>istft</c> give them.</summary>
public static class Stft
{
    /// <summary>The spectrum of each windowed segment.</summary>
    public static ShortTimeSpectrum<Complex> Forward(ReadOnlySpan<double> samples, StftOptions? options = null) =>
        ShortTime<double, Complex>.Forward(samples, options ?? new());

    /// <inheritdoc cref="Forward(ReadOnlySpan{double}, StftOptions)"/>
    public static ShortTimeSpectrum<ComplexF> Forward(ReadOnlySpan<float> samples, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Forward(samples, options ?? new());

    /// <inheritdoc cref="Forward(ReadOnlySpan{double}, StftOptions)"/>
    public static ShortTimeSpectrum<Complex> Forward(ReadOnlySpan<Complex> samples, StftOptions? options = null) =>
        ShortTime<double, Complex>.Forward(samples, options ?? new());

    /// <inheritdoc cref="Forward(ReadOnlySpan{double}, StftOptions)"/>
    public static ShortTimeSpectrum<ComplexF> Forward(ReadOnlySpan<ComplexF> samples, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Forward(samples, options ?? new());

    /// <summary>The first <paramref name="length"/> samples of the real signal whose transform is nearest to the bins.</summary>
    /// <exception cref="ArgumentException">The bins do not fit the options or the length, or the windows leave samples uncovered.</exception>
    public static double[] InverseReal(Complex[,] bins, int length, StftOptions? options = null) =>
        ShortTime<double, Complex>.Inverse<double>(bins, length, options ?? new());

    /// <inheritdoc cref="InverseReal(Complex[,], int, StftOptions)"/>
    public static float[] InverseReal(ComplexF[,] bins, int length, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Inverse<float>(bins, length, options ?? new());

    /// <summary>The first <paramref name="length"/> samples of the complex signal whose transform is nearest to the bins.</summary>
    /// <exception cref="ArgumentException">The bins do not fit the options or the length, or the windows leave samples uncovered.</exception>
    public static Complex[] Inverse(Complex[,] bins, int length, StftOptions? options = null) =>
        ShortTime<double, Complex>.Inverse<Complex>(bins, length, options ?? new());

    /// <inheritdoc cref="Inverse(Complex[,], int, StftOptions)"/>
    public static ComplexF[] Inverse(ComplexF[,] bins, int length, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Inverse<ComplexF>(bins, length, options ?? new());
}
