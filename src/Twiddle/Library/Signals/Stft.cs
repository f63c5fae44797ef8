using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Signals;

namespace Twiddle;

/// <summary>
/// The spectra of a signal's segments. Change its bins, and <see cref="Stft"/> turns it back into a signal.
/// </summary>
/// <typeparam name="TBin"><see cref="Complex"/> or <see cref="ComplexF"/>.</typeparam>
public sealed class ShortTimeSpectrum<TBin> where TBin : unmanaged
{
    internal ShortTimeSpectrum(double[] times, double[] frequencies, TBin[,] bins) =>
        (Times, Frequencies, Bins) = (times, frequencies, bins);

    /// <summary>The middle of each segment, in seconds.</summary>
    public double[] Times { get; }

    /// <summary>
    /// From zero to half the sample rate for a real signal; in the order of <see cref="Fft.Frequencies"/> for a complex
    /// one.
    /// </summary>
    public double[] Frequencies { get; }

    /// <summary>Indexed by segment and then by frequency: the transpose of scipy's array.</summary>
    public TBin[,] Bins { get; }
}

/// <summary>
/// The short-time Fourier transform and its inverse, as scipy, librosa or torch give them: see
/// <see cref="StftConvention"/>.
/// </summary>
public static class Stft
{
    /// <summary>The spectrum of each windowed segment.</summary>
    public static ShortTimeSpectrum<Complex> Forward(ReadOnlySpan<double> samples, StftOptions? options = null) =>
        ShortTime<double, Complex>.Forward(samples, options ?? StftOptions.Default);

    /// <inheritdoc cref="Forward(ReadOnlySpan{double}, StftOptions)"/>
    public static ShortTimeSpectrum<ComplexF> Forward(ReadOnlySpan<float> samples, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Forward(samples, options ?? StftOptions.Default);

    /// <inheritdoc cref="Forward(ReadOnlySpan{double}, StftOptions)"/>
    public static ShortTimeSpectrum<Complex> Forward(ReadOnlySpan<Complex> samples, StftOptions? options = null) =>
        ShortTime<double, Complex>.Forward(samples, options ?? StftOptions.Default);

    /// <inheritdoc cref="Forward(ReadOnlySpan{double}, StftOptions)"/>
    public static ShortTimeSpectrum<ComplexF> Forward(ReadOnlySpan<ComplexF> samples, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Forward(samples, options ?? StftOptions.Default);

    /// <summary>The power spectrogram: the squared magnitude of each bin, by segment and then by frequency.</summary>
    public static double[,] Power(ReadOnlySpan<double> samples, StftOptions? options = null) =>
        ShortTime<double, Complex>.Power(samples, options ?? StftOptions.Default);

    /// <inheritdoc cref="Power(ReadOnlySpan{double}, StftOptions)"/>
    public static float[,] Power(ReadOnlySpan<float> samples, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Power(samples, options ?? StftOptions.Default);

    /// <summary>Writes the power spectrogram to a span of the size that <see cref="ResultShape"/> gives.</summary>
    /// <exception cref="ArgumentException">
    /// A length or an option is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Power(ReadOnlySpan<double> samples, Span<double> destination, StftOptions? options = null) =>
        ShortTime<double, Complex>.Forward(samples, destination, options ?? StftOptions.Default);

    /// <inheritdoc cref="Power(ReadOnlySpan{double}, Span{double}, StftOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Power(ReadOnlySpan<float> samples, Span<float> destination, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Forward(samples, destination, options ?? StftOptions.Default);

    /// <summary>
    /// The first <paramref name="length"/> samples of the real signal whose transform is nearest to the bins.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The bins do not fit the options or the length, or the windows leave samples uncovered.
    /// </exception>
    public static double[] InverseReal(Complex[,] bins, int length, StftOptions? options = null) =>
        ShortTime<double, Complex>.Inverse<double>(bins, length, options ?? StftOptions.Default);

    /// <inheritdoc cref="InverseReal(Complex[,], int, StftOptions)"/>
    public static float[] InverseReal(ComplexF[,] bins, int length, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Inverse<float>(bins, length, options ?? StftOptions.Default);

    /// <summary>
    /// The first <paramref name="length"/> samples of the complex signal whose transform is nearest to the bins.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The bins do not fit the options or the length, or the windows leave samples uncovered.
    /// </exception>
    public static Complex[] Inverse(Complex[,] bins, int length, StftOptions? options = null) =>
        ShortTime<double, Complex>.Inverse<Complex>(bins, length, options ?? StftOptions.Default);

    /// <inheritdoc cref="Inverse(Complex[,], int, StftOptions)"/>
    public static ComplexF[] Inverse(ComplexF[,] bins, int length, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Inverse<ComplexF>(bins, length, options ?? StftOptions.Default);

    /// <summary>The number of segments that a signal of some length has, and of bins in each.</summary>
    public static (int Segments, int Bins) ResultShape(
        int length, StftOptions? options = null, bool isComplex = false) =>
        ShortTime<double, Complex>.ShapeOf(length, isComplex, options ?? StftOptions.Default, nameof(length));

    /// <summary>
    /// Writes the spectra, one segment after another, to a span of the size that <see cref="ResultShape"/> gives.
    /// On one thread, a call that repeats the options of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length or an option is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Forward(ReadOnlySpan<double> samples, Span<Complex> destination, StftOptions? options = null) =>
        ShortTime<double, Complex>.Forward(samples, destination, options ?? StftOptions.Default);

    /// <inheritdoc cref="Forward(ReadOnlySpan{double}, Span{Complex}, StftOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Forward(ReadOnlySpan<float> samples, Span<ComplexF> destination, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Forward(samples, destination, options ?? StftOptions.Default);

    /// <inheritdoc cref="Forward(ReadOnlySpan{double}, Span{Complex}, StftOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Forward(ReadOnlySpan<Complex> samples, Span<Complex> destination, StftOptions? options = null) =>
        ShortTime<double, Complex>.Forward(samples, destination, options ?? StftOptions.Default);

    /// <inheritdoc cref="Forward(ReadOnlySpan{double}, Span{Complex}, StftOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Forward(
        ReadOnlySpan<ComplexF> samples, Span<ComplexF> destination, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Forward(samples, destination, options ?? StftOptions.Default);

    /// <summary>
    /// Fills a span with the first samples of the real signal whose transform is nearest to some spectra, one after
    /// another. On one thread, a call that repeats the options of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length or an option is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void InverseReal(ReadOnlySpan<Complex> bins, Span<double> destination, StftOptions? options = null) =>
        ShortTime<double, Complex>.Inverse(bins, destination, options ?? StftOptions.Default);

    /// <inheritdoc cref="InverseReal(ReadOnlySpan{Complex}, Span{double}, StftOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void InverseReal(ReadOnlySpan<ComplexF> bins, Span<float> destination, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Inverse(bins, destination, options ?? StftOptions.Default);

    /// <summary>
    /// Fills a span with the first samples of the complex signal whose transform is nearest to some spectra, one after
    /// another. On one thread, a call that repeats the options of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length or an option is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Inverse(ReadOnlySpan<Complex> bins, Span<Complex> destination, StftOptions? options = null) =>
        ShortTime<double, Complex>.Inverse(bins, destination, options ?? StftOptions.Default);

    /// <inheritdoc cref="Inverse(ReadOnlySpan{Complex}, Span{Complex}, StftOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Inverse(ReadOnlySpan<ComplexF> bins, Span<ComplexF> destination, StftOptions? options = null) =>
        ShortTime<float, ComplexF>.Inverse(bins, destination, options ?? StftOptions.Default);
}
