using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle;

/// <summary>
/// The discrete Fourier transform, with numpy's conventions: forward is exp(-2πi·jk/n) and unscaled, and the inverse is
/// scaled by 1/n. The one-call methods take any length from 1 up, and keep the plans that they make in a cache of
/// bounded size.
/// </summary>
public static partial class Fft
{
    // The priorities keep `default`, as a second argument, a normalization and not a shape.

    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    [OverloadResolutionPriority(1)]
    public static void Forward(Span<Complex> data, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Complex, normalization, isInverse: false).For(data.Length, nameof(data))
            .Run<Complex, Complex>(data, data);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    [OverloadResolutionPriority(1)]
    public static void Inverse(Span<Complex> data, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Complex, normalization, isInverse: true).For(data.Length, nameof(data))
            .Run<Complex, Complex>(data, data);

    /// <summary>The n/2 + 1 bins of n real samples.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    [OverloadResolutionPriority(1)]
    public static Complex[] ForwardReal(
        ReadOnlySpan<double> samples, Normalization normalization = Normalization.Backward) =>
        RealCall<double, Complex>.Forward(samples, [Problem.Checked(samples.Length, nameof(samples))], normalization);

    /// <summary>
    /// Real samples from their length/2 + 1 bins. The imaginary parts of the bins 0 and length/2 are ignored.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The length is not positive, or the number of bins does not fit it.
    /// </exception>
    public static double[] InverseReal(
        ReadOnlySpan<Complex> bins, int length, Normalization normalization = Normalization.Backward) =>
        RealCall<double, Complex>.Inverse(bins, [Problem.Checked(length)], normalization);

    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    [OverloadResolutionPriority(1)]
    public static void Forward(Span<ComplexF> data, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Complex, normalization, isInverse: false).For(data.Length, nameof(data))
            .Run<ComplexF, ComplexF>(data, data);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    [OverloadResolutionPriority(1)]
    public static void Inverse(Span<ComplexF> data, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Complex, normalization, isInverse: true).For(data.Length, nameof(data))
            .Run<ComplexF, ComplexF>(data, data);

    /// <summary>The n/2 + 1 bins of n real samples.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    [OverloadResolutionPriority(1)]
    public static ComplexF[] ForwardReal(
        ReadOnlySpan<float> samples, Normalization normalization = Normalization.Backward) =>
        RealCall<float, ComplexF>.Forward(samples, [Problem.Checked(samples.Length, nameof(samples))], normalization);

    /// <summary>
    /// Real samples from their length/2 + 1 bins. The imaginary parts of the bins 0 and length/2 are ignored.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The length is not positive, or the number of bins does not fit it.
    /// </exception>
    public static float[] InverseReal(
        ReadOnlySpan<ComplexF> bins, int length, Normalization normalization = Normalization.Backward) =>
        RealCall<float, ComplexF>.Inverse(bins, [Problem.Checked(length)], normalization);

    /// <summary>
    /// Drops the plans, code and tables that the library has kept, so that they can be collected.
    /// </summary>
    public static void ClearCache() => Cache.Clear();
}
