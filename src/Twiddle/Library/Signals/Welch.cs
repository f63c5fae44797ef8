using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Signals;

namespace Twiddle;

/// <summary>
/// Welch's estimates, which average over windowed segments, as <c>scipy.signal.welch</c>, <c>csd</c> and
/// <c>coherence</c> give them.
/// </summary>
/// <remarks>
/// The overloads that write to a span yield to the others, so that <c>null</c> or <c>new()</c> in the place of options
/// stays options.
/// </remarks>
public static class Welch
{
    /// <summary>
    /// The power spectrum of a whole signal. One that is shorter than a segment is taken as one segment.
    /// </summary>
    public static PowerSpectrum Estimate(ReadOnlySpan<double> samples, WelchOptions? options = null) =>
        WelchMethod<double>.Power(samples, options);

    /// <inheritdoc cref="Estimate(ReadOnlySpan{double}, WelchOptions)"/>
    public static PowerSpectrum Estimate(ReadOnlySpan<float> samples, WelchOptions? options = null) =>
        WelchMethod<float>.Power(samples, options);

    /// <inheritdoc cref="Estimate(ReadOnlySpan{double}, WelchOptions)"/>
    public static PowerSpectrum Estimate(ReadOnlySpan<Complex> samples, WelchOptions? options = null) =>
        WelchMethod<double>.Power(samples, options);

    /// <inheritdoc cref="Estimate(ReadOnlySpan{double}, WelchOptions)"/>
    public static PowerSpectrum Estimate(ReadOnlySpan<ComplexF> samples, WelchOptions? options = null) =>
        WelchMethod<float>.Power(samples, options);

    /// <summary>
    /// Writes the <see cref="PowerSpectrum.Power"/> of a whole signal to a span of <see cref="CountBins"/> numbers.
    /// On one thread, a call that repeats the options of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length or an option is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Estimate(ReadOnlySpan<double> samples, Span<double> destination, WelchOptions? options = null) =>
        WelchMethod<double>.Write(Statistic.Power, samples, samples, destination, options);

    /// <inheritdoc cref="Estimate(ReadOnlySpan{double}, Span{double}, WelchOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Estimate(ReadOnlySpan<float> samples, Span<double> destination, WelchOptions? options = null) =>
        WelchMethod<float>.Write(Statistic.Power, samples, samples, destination, options);

    /// <inheritdoc cref="Estimate(ReadOnlySpan{double}, Span{double}, WelchOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Estimate(
        ReadOnlySpan<Complex> samples, Span<double> destination, WelchOptions? options = null) =>
        WelchMethod<double>.Write(Statistic.Power, samples, samples, destination, options);

    /// <inheritdoc cref="Estimate(ReadOnlySpan{double}, Span{double}, WelchOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Estimate(
        ReadOnlySpan<ComplexF> samples, Span<double> destination, WelchOptions? options = null) =>
        WelchMethod<float>.Write(Statistic.Power, samples, samples, destination, options);

    /// <summary>
    /// The cross-spectrum of two signals of one length. A median is taken of the real and of the imaginary parts.
    /// </summary>
    public static CrossSpectrum Cross(ReadOnlySpan<double> x, ReadOnlySpan<double> y, WelchOptions? options = null) =>
        WelchMethod<double>.Cross(x, y, options);

    /// <inheritdoc cref="Cross(ReadOnlySpan{double}, ReadOnlySpan{double}, WelchOptions)"/>
    public static CrossSpectrum Cross(ReadOnlySpan<float> x, ReadOnlySpan<float> y, WelchOptions? options = null) =>
        WelchMethod<float>.Cross(x, y, options);

    /// <inheritdoc cref="Cross(ReadOnlySpan{double}, ReadOnlySpan{double}, WelchOptions)"/>
    public static CrossSpectrum Cross(ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y, WelchOptions? options = null) =>
        WelchMethod<double>.Cross(x, y, options);

    /// <inheritdoc cref="Cross(ReadOnlySpan{double}, ReadOnlySpan{double}, WelchOptions)"/>
    public static CrossSpectrum Cross(
        ReadOnlySpan<ComplexF> x, ReadOnlySpan<ComplexF> y, WelchOptions? options = null) =>
        WelchMethod<float>.Cross(x, y, options);

    /// <summary>
    /// Writes the <see cref="CrossSpectrum.Power"/> of two signals to a span of <see cref="CountBins"/> numbers.
    /// On one thread, a call that repeats the options of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length or an option is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Cross(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<Complex> destination, WelchOptions? options = null) =>
        WelchMethod<double>.Write(Statistic.CrossPower, x, y, destination, options);

    /// <inheritdoc cref="Cross(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{Complex}, WelchOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Cross(
        ReadOnlySpan<float> x, ReadOnlySpan<float> y, Span<Complex> destination, WelchOptions? options = null) =>
        WelchMethod<float>.Write(Statistic.CrossPower, x, y, destination, options);

    /// <inheritdoc cref="Cross(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{Complex}, WelchOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Cross(
        ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y, Span<Complex> destination, WelchOptions? options = null) =>
        WelchMethod<double>.Write(Statistic.CrossPower, x, y, destination, options);

    /// <inheritdoc cref="Cross(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{Complex}, WelchOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Cross(
        ReadOnlySpan<ComplexF> x, ReadOnlySpan<ComplexF> y, Span<Complex> destination, WelchOptions? options = null) =>
        WelchMethod<float>.Write(Statistic.CrossPower, x, y, destination, options);

    /// <summary>The magnitude-squared coherence of two signals of one length.</summary>
    public static CoherenceSpectrum Coherence(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, WelchOptions? options = null) =>
        WelchMethod<double>.Coherence(x, y, options);

    /// <inheritdoc cref="Coherence(ReadOnlySpan{double}, ReadOnlySpan{double}, WelchOptions)"/>
    public static CoherenceSpectrum Coherence(
        ReadOnlySpan<float> x, ReadOnlySpan<float> y, WelchOptions? options = null) =>
        WelchMethod<float>.Coherence(x, y, options);

    /// <inheritdoc cref="Coherence(ReadOnlySpan{double}, ReadOnlySpan{double}, WelchOptions)"/>
    public static CoherenceSpectrum Coherence(
        ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y, WelchOptions? options = null) =>
        WelchMethod<double>.Coherence(x, y, options);

    /// <inheritdoc cref="Coherence(ReadOnlySpan{double}, ReadOnlySpan{double}, WelchOptions)"/>
    public static CoherenceSpectrum Coherence(
        ReadOnlySpan<ComplexF> x, ReadOnlySpan<ComplexF> y, WelchOptions? options = null) =>
        WelchMethod<float>.Coherence(x, y, options);

    /// <summary>
    /// Writes the coherence of two signals to a span of <see cref="CountBins"/> numbers.
    /// On one thread, a call that repeats the options of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length or an option is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Coherence(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> destination, WelchOptions? options = null) =>
        WelchMethod<double>.Write(Statistic.Coherence, x, y, destination, options);

    /// <inheritdoc cref="Coherence(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, WelchOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Coherence(
        ReadOnlySpan<float> x, ReadOnlySpan<float> y, Span<double> destination, WelchOptions? options = null) =>
        WelchMethod<float>.Write(Statistic.Coherence, x, y, destination, options);

    /// <inheritdoc cref="Coherence(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, WelchOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Coherence(
        ReadOnlySpan<Complex> x, ReadOnlySpan<Complex> y, Span<double> destination, WelchOptions? options = null) =>
        WelchMethod<double>.Write(Statistic.Coherence, x, y, destination, options);

    /// <inheritdoc cref="Coherence(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, WelchOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Coherence(
        ReadOnlySpan<ComplexF> x, ReadOnlySpan<ComplexF> y, Span<double> destination, WelchOptions? options = null) =>
        WelchMethod<float>.Write(Statistic.Coherence, x, y, destination, options);

    /// <summary>The number of frequencies in an estimate from a signal of some length.</summary>
    public static int CountBins(int length, WelchOptions? options = null, bool isComplex = false) =>
        WelchMethod<double>.WeightsFor(length, isComplex, options ?? WelchOptions.Default, nameof(length)).Cut.Bins;
}
