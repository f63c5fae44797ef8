using System.Numerics;
using Twiddle.Convolutions;

namespace Twiddle;

/// <summary>
/// Convolution and correlation as <c>scipy.signal</c> defines them. Each call takes the cheapest of the direct sum, one
/// FFT of everything, and overlap-save.
/// </summary>
public static partial class Convolution
{
    /// <summary>y[k] = Σ a[j]·b[k - j].</summary>
    public static double[] Linear(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<double>.Linear(a, [a.Length], b, [b.Length], mode);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    public static float[] Linear(
        ReadOnlySpan<float> a, ReadOnlySpan<float> b, ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<float>.Linear(a, [a.Length], b, [b.Length], mode);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    public static Complex[] Linear(
        ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<double>.Linear(a, [a.Length], b, [b.Length], mode);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    public static ComplexF[] Linear(
        ReadOnlySpan<ComplexF> a, ReadOnlySpan<ComplexF> b, ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<float>.Linear(a, [a.Length], b, [b.Length], mode);

    /// <summary>
    /// y[k] = Σ a[j]·b[(k - j) mod n], where n is the longer length; the shorter input is padded with zeros.
    /// </summary>
    public static double[] Circular(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Convolver<double>.Circular(a, [a.Length], b, [b.Length]);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static float[] Circular(ReadOnlySpan<float> a, ReadOnlySpan<float> b) =>
        Convolver<float>.Circular(a, [a.Length], b, [b.Length]);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static Complex[] Circular(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b) =>
        Convolver<double>.Circular(a, [a.Length], b, [b.Length]);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{double})"/>
    public static ComplexF[] Circular(ReadOnlySpan<ComplexF> a, ReadOnlySpan<ComplexF> b) =>
        Convolver<float>.Circular(a, [a.Length], b, [b.Length]);

    /// <summary>y[k] = Σ a[j + k]·conj(b[j]). In full mode the lag k starts at 1 - b.Length.</summary>
    public static double[] Correlate(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<double>.Correlate(a, [a.Length], b, [b.Length], mode);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    public static float[] Correlate(
        ReadOnlySpan<float> a, ReadOnlySpan<float> b, ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<float>.Correlate(a, [a.Length], b, [b.Length], mode);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    public static Complex[] Correlate(
        ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<double>.Correlate(a, [a.Length], b, [b.Length], mode);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, ConvolutionMode)"/>
    public static ComplexF[] Correlate(
        ReadOnlySpan<ComplexF> a, ReadOnlySpan<ComplexF> b, ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<float>.Correlate(a, [a.Length], b, [b.Length], mode);

    /// <summary>The length of the linear convolution or correlation of signals of two lengths.</summary>
    public static int ResultLength(int lengthA, int lengthB, ConvolutionMode mode = ConvolutionMode.Full) =>
        KeptPart.Check(lengthA, [lengthA], lengthB, [lengthB], mode);

    /// <summary>The full linear convolution of integers, never rounded, in O(n log n).</summary>
    /// <exception cref="OverflowException">An entry of the result does not fit <see cref="Int128"/>.</exception>
    public static Int128[] Exact(ReadOnlySpan<long> a, ReadOnlySpan<long> b) => ExactConvolution.Of(a, b);
}
