using System.Numerics;
using Twiddle.Convolutions;

namespace Twiddle;

// The same for row-major arrays of any rank.
public static partial class Convolution
{
    /// <summary>
    /// The linear convolution of two row-major arrays of one rank. <see cref="ResultShape"/> gives its shape.
    /// </summary>
    public static double[] Linear(
        ReadOnlySpan<double> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<double> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<double>.Linear(a, shapeA, b, shapeB, mode);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// ConvolutionMode)"/>
    public static float[] Linear(
        ReadOnlySpan<float> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<float> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<float>.Linear(a, shapeA, b, shapeB, mode);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// ConvolutionMode)"/>
    public static Complex[] Linear(
        ReadOnlySpan<Complex> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<Complex> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<double>.Linear(a, shapeA, b, shapeB, mode);

    /// <inheritdoc cref="Linear(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// ConvolutionMode)"/>
    public static ComplexF[] Linear(
        ReadOnlySpan<ComplexF> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<ComplexF> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<float>.Linear(a, shapeA, b, shapeB, mode);

    /// <summary>
    /// The circular convolution of two row-major arrays of one rank. Each axis has the longer of their two lengths.
    /// </summary>
    public static double[] Circular(
        ReadOnlySpan<double> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<double> b, ReadOnlySpan<int> shapeB) =>
        Convolver<double>.Circular(a, shapeA, b, shapeB);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int})"/>
    public static float[] Circular(
        ReadOnlySpan<float> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<float> b, ReadOnlySpan<int> shapeB) =>
        Convolver<float>.Circular(a, shapeA, b, shapeB);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int})"/>
    public static Complex[] Circular(
        ReadOnlySpan<Complex> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<Complex> b, ReadOnlySpan<int> shapeB) =>
        Convolver<double>.Circular(a, shapeA, b, shapeB);

    /// <inheritdoc cref="Circular(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int})"/>
    public static ComplexF[] Circular(
        ReadOnlySpan<ComplexF> a, ReadOnlySpan<int> shapeA, ReadOnlySpan<ComplexF> b, ReadOnlySpan<int> shapeB) =>
        Convolver<float>.Circular(a, shapeA, b, shapeB);

    /// <summary>
    /// The correlation of two row-major arrays of one rank. <see cref="ResultShape"/> gives its shape.
    /// </summary>
    public static double[] Correlate(
        ReadOnlySpan<double> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<double> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<double>.Correlate(a, shapeA, b, shapeB, mode);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// ConvolutionMode)"/>
    public static float[] Correlate(
        ReadOnlySpan<float> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<float> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<float>.Correlate(a, shapeA, b, shapeB, mode);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// ConvolutionMode)"/>
    public static Complex[] Correlate(
        ReadOnlySpan<Complex> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<Complex> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<double>.Correlate(a, shapeA, b, shapeB, mode);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{double}, ReadOnlySpan{int}, ReadOnlySpan{double}, ReadOnlySpan{int},
    /// ConvolutionMode)"/>
    public static ComplexF[] Correlate(
        ReadOnlySpan<ComplexF> a,
        ReadOnlySpan<int> shapeA,
        ReadOnlySpan<ComplexF> b,
        ReadOnlySpan<int> shapeB,
        ConvolutionMode mode = ConvolutionMode.Full) =>
        Convolver<float>.Correlate(a, shapeA, b, shapeB, mode);

    /// <summary>The shape of the linear convolution or correlation of arrays of two shapes.</summary>
    public static int[] ResultShape(
        ReadOnlySpan<int> shapeA, ReadOnlySpan<int> shapeB, ConvolutionMode mode = ConvolutionMode.Full)
    {
        KeptPart.Check(shapeA, shapeB, mode);
        int[] shape = new int[shapeA.Length];
        for (int axis = 0; axis < shape.Length; axis++)
            shape[axis] = KeptPart.Length(shapeA[axis], shapeB[axis], mode);
        return shape;
    }
}
