using System.Numerics;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle;

// One call for complex arrays of several axes, and for parts that lie apart.
public static partial class Fft
{
    /// <summary>The forward transform of a row-major array along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void Forward(
        Span<Complex> data, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Complex, normalization, isInverse: false).InPlace(data, shape);

    /// <summary>The forward transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static void Forward(Complex[,] data, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Complex, normalization, isInverse: false).InPlace<Complex>(data);

    /// <summary>The forward transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static void Forward(Complex[,,] data, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Complex, normalization, isInverse: false).InPlace<Complex>(data);

    /// <summary>The inverse transform of a row-major array along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void Inverse(
        Span<Complex> data, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Complex, normalization, isInverse: true).InPlace(data, shape);

    /// <summary>The inverse transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static void Inverse(Complex[,] data, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Complex, normalization, isInverse: true).InPlace<Complex>(data);

    /// <summary>The inverse transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static void Inverse(Complex[,,] data, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Complex, normalization, isInverse: true).InPlace<Complex>(data);

    /// <summary>The forward transform of a row-major array along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void Forward(
        Span<ComplexF> data, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Complex, normalization, isInverse: false).InPlace(data, shape);

    /// <summary>The forward transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static void Forward(ComplexF[,] data, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Complex, normalization, isInverse: false).InPlace<ComplexF>(data);

    /// <summary>The forward transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static void Forward(ComplexF[,,] data, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Complex, normalization, isInverse: false).InPlace<ComplexF>(data);

    /// <summary>The inverse transform of a row-major array along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void Inverse(
        Span<ComplexF> data, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Complex, normalization, isInverse: true).InPlace(data, shape);

    /// <summary>The inverse transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static void Inverse(ComplexF[,] data, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Complex, normalization, isInverse: true).InPlace<ComplexF>(data);

    /// <summary>The inverse transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The array is empty or too large.</exception>
    public static void Inverse(ComplexF[,,] data, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Complex, normalization, isInverse: true).InPlace<ComplexF>(data);

    /// <summary>The forward transform of numbers whose parts lie apart, in place.</summary>
    /// <exception cref="ArgumentException">The spans are empty, unequal in length, or overlap.</exception>
    public static void Forward<T>(Span<T> real, Span<T> imaginary, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(Kind.Complex, normalization, isInverse: false).InPlace(real, imaginary, [real.Length]);

    /// <summary>The forward transform of a row-major array whose parts lie apart, in place.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void Forward<T>(
        Span<T> real, Span<T> imaginary, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(Kind.Complex, normalization, isInverse: false).InPlace(real, imaginary, shape);

    /// <summary>The inverse transform of numbers whose parts lie apart, in place.</summary>
    /// <exception cref="ArgumentException">The spans are empty, unequal in length, or overlap.</exception>
    public static void Inverse<T>(Span<T> real, Span<T> imaginary, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(Kind.Complex, normalization, isInverse: true).InPlace(real, imaginary, [real.Length]);

    /// <summary>The inverse transform of a row-major array whose parts lie apart, in place.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void Inverse<T>(
        Span<T> real, Span<T> imaginary, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(Kind.Complex, normalization, isInverse: true).InPlace(real, imaginary, shape);
}
