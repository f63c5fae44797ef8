using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Convolutions;

namespace Twiddle;

// The same into the caller's span. These yield to the other overloads, so that "default" in the place of a mode stays a
// mode.
public static partial class Convolution
{
    /// <summary>
    /// Writes the linear convolution of two signals to a span of <see cref="ResultLength"/>.
    /// On one thread, a call that repeats the sizes of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Linear(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> destination, ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Linear, a, [a.Length], b, [b.Length], destination, options);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Linear(
        ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> destination, ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Linear, a, [a.Length], b, [b.Length], destination, options);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Linear(
        ReadOnlySpan<Complex> a,
        ReadOnlySpan<Complex> b,
        Span<Complex> destination,
        ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Linear, a, [a.Length], b, [b.Length], destination, options);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Linear(
        ReadOnlySpan<ComplexF> a,
        ReadOnlySpan<ComplexF> b,
        Span<ComplexF> destination,
        ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Linear, a, [a.Length], b, [b.Length], destination, options);

    /// <summary>
    /// Writes the linear convolution of two row-major arrays of one rank to a span of <see cref="ResultShape"/>.
    /// On one thread, a call that repeats the sizes of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Linear(
        ReadOnlySpan<double> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<double> b, ReadOnlySpan<int> shapeB,
        Span<double> destination, ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Linear, a, shapeA, b, shapeB, destination, options);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Linear(
        ReadOnlySpan<float> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<float> b, ReadOnlySpan<int> shapeB,
        Span<float> destination, ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Linear, a, shapeA, b, shapeB, destination, options);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Linear(
        ReadOnlySpan<Complex> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<Complex> b, ReadOnlySpan<int> shapeB,
        Span<Complex> destination, ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Linear, a, shapeA, b, shapeB, destination, options);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Linear(
        ReadOnlySpan<ComplexF> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<ComplexF> b, ReadOnlySpan<int> shapeB,
        Span<ComplexF> destination, ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Linear, a, shapeA, b, shapeB, destination, options);

    /// <summary>
    /// Writes the circular convolution of two signals to a span of the longer of the two lengths.
    /// On one thread, a call that repeats the sizes of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Circular(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> destination, ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Circular, a, [a.Length], b, [b.Length], destination, options);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Circular(
        ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> destination, ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Circular, a, [a.Length], b, [b.Length], destination, options);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Circular(
        ReadOnlySpan<Complex> a,
        ReadOnlySpan<Complex> b,
        Span<Complex> destination,
        ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Circular, a, [a.Length], b, [b.Length], destination, options);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Circular(
        ReadOnlySpan<ComplexF> a,
        ReadOnlySpan<ComplexF> b,
        Span<ComplexF> destination,
        ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Circular, a, [a.Length], b, [b.Length], destination, options);

    /// <summary>
    /// Writes the circular convolution of two row-major arrays of one rank to a span of the longer of the two lengths
    /// on each axis. On one thread, a call that repeats the sizes of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Circular(
        ReadOnlySpan<double> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<double> b, ReadOnlySpan<int> shapeB,
        Span<double> destination, ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Circular, a, shapeA, b, shapeB, destination, options);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Circular(
        ReadOnlySpan<float> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<float> b, ReadOnlySpan<int> shapeB,
        Span<float> destination, ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Circular, a, shapeA, b, shapeB, destination, options);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Circular(
        ReadOnlySpan<Complex> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<Complex> b, ReadOnlySpan<int> shapeB,
        Span<Complex> destination, ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Circular, a, shapeA, b, shapeB, destination, options);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Circular(
        ReadOnlySpan<ComplexF> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<ComplexF> b, ReadOnlySpan<int> shapeB,
        Span<ComplexF> destination, ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Circular, a, shapeA, b, shapeB, destination, options);

    /// <summary>
    /// Writes the correlation of two signals to a span of <see cref="ResultLength"/>.
    /// On one thread, a call that repeats the sizes of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Correlate(
        ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> destination, ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Correlation, a, [a.Length], b, [b.Length], destination, options);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Correlate(
        ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> destination, ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Correlation, a, [a.Length], b, [b.Length], destination, options);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Correlate(
        ReadOnlySpan<Complex> a,
        ReadOnlySpan<Complex> b,
        Span<Complex> destination,
        ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Correlation, a, [a.Length], b, [b.Length], destination, options);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Correlate(
        ReadOnlySpan<ComplexF> a,
        ReadOnlySpan<ComplexF> b,
        Span<ComplexF> destination,
        ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Correlation, a, [a.Length], b, [b.Length], destination, options);

    /// <summary>
    /// Writes the correlation of two row-major arrays of one rank to a span of <see cref="ResultShape"/>.
    /// On one thread, a call that repeats the sizes of an earlier one allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length is wrong, or the destination overlaps an input. Nothing is written.
    /// </exception>
    [OverloadResolutionPriority(-1)]
    public static void Correlate(
        ReadOnlySpan<double> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<double> b, ReadOnlySpan<int> shapeB,
        Span<double> destination, ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Correlation, a, shapeA, b, shapeB, destination, options);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Correlate(
        ReadOnlySpan<float> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<float> b, ReadOnlySpan<int> shapeB,
        Span<float> destination, ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Correlation, a, shapeA, b, shapeB, destination, options);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Correlate(
        ReadOnlySpan<Complex> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<Complex> b, ReadOnlySpan<int> shapeB,
        Span<Complex> destination, ConvolutionOptions? options = null) =>
        Convolver<double>.Write(Combination.Correlation, a, shapeA, b, shapeB, destination, options);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// Span{double}, ConvolutionOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static void Correlate(
        ReadOnlySpan<ComplexF> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<ComplexF> b, ReadOnlySpan<int> shapeB,
        Span<ComplexF> destination, ConvolutionOptions? options = null) =>
        Convolver<float>.Write(Combination.Correlation, a, shapeA, b, shapeB, destination, options);
}
