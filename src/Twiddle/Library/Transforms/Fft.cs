using System.Numerics;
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
    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    public static void Forward(Span<Complex> data, Normalization normalization = Normalization.Backward) =>
        OneCall.For<double>(Kind.Complex, data.Length, normalization, isInverse: false, nameof(data))
            .Run<Complex, Complex>(data, data);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    public static void Inverse(Span<Complex> data, Normalization normalization = Normalization.Backward) =>
        OneCall.For<double>(Kind.Complex, data.Length, normalization, isInverse: true, nameof(data))
            .Run<Complex, Complex>(data, data);

    /// <summary>The n/2 + 1 bins of n real samples.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    public static Complex[] ForwardReal(
        ReadOnlySpan<double> samples, Normalization normalization = Normalization.Backward)
    {
        var direction = OneCall.For<double>(
            Kind.Real, samples.Length, normalization, isInverse: false, nameof(samples));
        return Collect<double, Complex>(direction, samples, nameof(samples));
    }

    /// <summary>
    /// Real samples from their length/2 + 1 bins. The imaginary parts of the bins 0 and length/2 are ignored.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The length is not positive, or the number of bins does not fit it.
    /// </exception>
    public static double[] InverseReal(
        ReadOnlySpan<Complex> bins, int length, Normalization normalization = Normalization.Backward)
    {
        var direction = OneCall.For<double>(
            Kind.Real, LengthFor(bins.Length, length), normalization, isInverse: true, nameof(length));
        return Collect<Complex, double>(direction, bins, nameof(bins));
    }

    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    public static void Forward(Span<ComplexF> data, Normalization normalization = Normalization.Backward) =>
        OneCall.For<float>(Kind.Complex, data.Length, normalization, isInverse: false, nameof(data))
            .Run<ComplexF, ComplexF>(data, data);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    public static void Inverse(Span<ComplexF> data, Normalization normalization = Normalization.Backward) =>
        OneCall.For<float>(Kind.Complex, data.Length, normalization, isInverse: true, nameof(data))
            .Run<ComplexF, ComplexF>(data, data);

    /// <summary>The n/2 + 1 bins of n real samples.</summary>
    /// <exception cref="ArgumentException">The span is empty.</exception>
    public static ComplexF[] ForwardReal(
        ReadOnlySpan<float> samples, Normalization normalization = Normalization.Backward)
    {
        var direction = OneCall.For<float>(
            Kind.Real, samples.Length, normalization, isInverse: false, nameof(samples));
        return Collect<float, ComplexF>(direction, samples, nameof(samples));
    }

    /// <summary>
    /// Real samples from their length/2 + 1 bins. The imaginary parts of the bins 0 and length/2 are ignored.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The length is not positive, or the number of bins does not fit it.
    /// </exception>
    public static float[] InverseReal(
        ReadOnlySpan<ComplexF> bins, int length, Normalization normalization = Normalization.Backward)
    {
        var direction = OneCall.For<float>(
            Kind.Real, LengthFor(bins.Length, length), normalization, isInverse: true, nameof(length));
        return Collect<ComplexF, float>(direction, bins, nameof(bins));
    }

    /// <summary>
    /// Drops the plans, code and tables that the library has kept, so that they can be collected.
    /// </summary>
    public static void ClearCache() => Cache.Clear();

    private static int LengthFor(int bins, int length) => length < 1 || bins == length / 2 + 1
        ? length
        : throw new ArgumentException(
            $"bins has {bins} elements, but a length of {length} needs {length / 2 + 1}.", nameof(bins));

    private static TOutput[] Collect<TInput, TOutput>(Direction direction, ReadOnlySpan<TInput> input, string name)
        where TInput : unmanaged
        where TOutput : unmanaged
    {
        var output = GC.AllocateUninitializedArray<TOutput>(direction.Result.Extent);
        direction.Run<TInput, TOutput>(input, output, name);
        return output;
    }
}
