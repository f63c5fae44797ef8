using System.Numerics;
using Twiddle.Plans;

namespace Twiddle;

// One call for real arrays of several axes, and for results that go into a span.
public static partial class Fft
{
    /// <summary>
    /// Writes the n/2 + 1 bins of n real samples. The two spans lie apart, or start at the same place.
    /// </summary>
    /// <exception cref="ArgumentException">The lengths do not fit, or the spans partly overlap.</exception>
    public static void ForwardReal(
        ReadOnlySpan<double> samples, Span<Complex> bins, Normalization normalization = Normalization.Backward) =>
        RealCall<double, Complex>.Forward(samples, bins, [samples.Length], normalization);

    /// <summary>
    /// Writes n real samples from their n/2 + 1 bins. The two spans lie apart, or start at the same place.
    /// </summary>
    /// <exception cref="ArgumentException">The lengths do not fit, or the spans partly overlap.</exception>
    public static void InverseReal(
        ReadOnlySpan<Complex> bins, Span<double> samples, Normalization normalization = Normalization.Backward) =>
        RealCall<double, Complex>.Inverse(bins, samples, [samples.Length], normalization);

    /// <summary>The bins of a real row-major array, whose last axis of n gives n/2 + 1.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static Complex[] ForwardReal(
        ReadOnlySpan<double> samples, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward) =>
        RealCall<double, Complex>.Forward(samples, shape, normalization);

    /// <summary>A real row-major array of some shape, from its bins.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static double[] InverseReal(
        ReadOnlySpan<Complex> bins, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward) =>
        RealCall<double, Complex>.Inverse(bins, shape, normalization);

    /// <summary>Writes the bins of a real row-major array, whose last axis of n gives n/2 + 1.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void ForwardReal(
        ReadOnlySpan<double> samples,
        Span<Complex> bins,
        ReadOnlySpan<int> shape,
        Normalization normalization = Normalization.Backward) =>
        RealCall<double, Complex>.Forward(samples, bins, shape, normalization);

    /// <summary>Writes a real row-major array of some shape, from its bins.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void InverseReal(
        ReadOnlySpan<Complex> bins,
        Span<double> samples,
        ReadOnlySpan<int> shape,
        Normalization normalization = Normalization.Backward) =>
        RealCall<double, Complex>.Inverse(bins, samples, shape, normalization);

    /// <summary>The bins of a real array, whose last axis of n gives n/2 + 1.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static Complex[,] ForwardReal(double[,] samples, Normalization normalization = Normalization.Backward) =>
        (Complex[,])RealCall<double, Complex>.Forward(samples, normalization);

    /// <summary>A real array from its bins, given the length of its last axis.</summary>
    /// <exception cref="ArgumentException">The array is empty, or does not fit the length.</exception>
    public static double[,] InverseReal(
        Complex[,] bins, int length, Normalization normalization = Normalization.Backward) =>
        (double[,])RealCall<double, Complex>.Inverse(bins, length, normalization);

    /// <summary>The bins of a real array, whose last axis of n gives n/2 + 1.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static Complex[,,] ForwardReal(double[,,] samples, Normalization normalization = Normalization.Backward) =>
        (Complex[,,])RealCall<double, Complex>.Forward(samples, normalization);

    /// <summary>A real array from its bins, given the length of its last axis.</summary>
    /// <exception cref="ArgumentException">The array is empty, or does not fit the length.</exception>
    public static double[,,] InverseReal(
        Complex[,,] bins, int length, Normalization normalization = Normalization.Backward) =>
        (double[,,])RealCall<double, Complex>.Inverse(bins, length, normalization);

    /// <summary>
    /// Writes the n/2 + 1 bins of n real samples. The two spans lie apart, or start at the same place.
    /// </summary>
    /// <exception cref="ArgumentException">The lengths do not fit, or the spans partly overlap.</exception>
    public static void ForwardReal(
        ReadOnlySpan<float> samples, Span<ComplexF> bins, Normalization normalization = Normalization.Backward) =>
        RealCall<float, ComplexF>.Forward(samples, bins, [samples.Length], normalization);

    /// <summary>
    /// Writes n real samples from their n/2 + 1 bins. The two spans lie apart, or start at the same place.
    /// </summary>
    /// <exception cref="ArgumentException">The lengths do not fit, or the spans partly overlap.</exception>
    public static void InverseReal(
        ReadOnlySpan<ComplexF> bins, Span<float> samples, Normalization normalization = Normalization.Backward) =>
        RealCall<float, ComplexF>.Inverse(bins, samples, [samples.Length], normalization);

    /// <summary>The bins of a real row-major array, whose last axis of n gives n/2 + 1.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static ComplexF[] ForwardReal(
        ReadOnlySpan<float> samples, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward) =>
        RealCall<float, ComplexF>.Forward(samples, shape, normalization);

    /// <summary>A real row-major array of some shape, from its bins.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static float[] InverseReal(
        ReadOnlySpan<ComplexF> bins, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward) =>
        RealCall<float, ComplexF>.Inverse(bins, shape, normalization);

    /// <summary>Writes the bins of a real row-major array, whose last axis of n gives n/2 + 1.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void ForwardReal(
        ReadOnlySpan<float> samples,
        Span<ComplexF> bins,
        ReadOnlySpan<int> shape,
        Normalization normalization = Normalization.Backward) =>
        RealCall<float, ComplexF>.Forward(samples, bins, shape, normalization);

    /// <summary>Writes a real row-major array of some shape, from its bins.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void InverseReal(
        ReadOnlySpan<ComplexF> bins,
        Span<float> samples,
        ReadOnlySpan<int> shape,
        Normalization normalization = Normalization.Backward) =>
        RealCall<float, ComplexF>.Inverse(bins, samples, shape, normalization);

    /// <summary>The bins of a real array, whose last axis of n gives n/2 + 1.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static ComplexF[,] ForwardReal(float[,] samples, Normalization normalization = Normalization.Backward) =>
        (ComplexF[,])RealCall<float, ComplexF>.Forward(samples, normalization);

    /// <summary>A real array from its bins, given the length of its last axis.</summary>
    /// <exception cref="ArgumentException">The array is empty, or does not fit the length.</exception>
    public static float[,] InverseReal(
        ComplexF[,] bins, int length, Normalization normalization = Normalization.Backward) =>
        (float[,])RealCall<float, ComplexF>.Inverse(bins, length, normalization);

    /// <summary>The bins of a real array, whose last axis of n gives n/2 + 1.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static ComplexF[,,] ForwardReal(float[,,] samples, Normalization normalization = Normalization.Backward) =>
        (ComplexF[,,])RealCall<float, ComplexF>.Forward(samples, normalization);

    /// <summary>A real array from its bins, given the length of its last axis.</summary>
    /// <exception cref="ArgumentException">The array is empty, or does not fit the length.</exception>
    public static float[,,] InverseReal(
        ComplexF[,,] bins, int length, Normalization normalization = Normalization.Backward) =>
        (float[,,])RealCall<float, ComplexF>.Inverse(bins, length, normalization);
}
