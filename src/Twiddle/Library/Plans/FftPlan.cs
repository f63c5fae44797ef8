using System.Numerics;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle;

/// <summary>
/// A plan for complex data. Its <c>Forward</c> and <c>Inverse</c> on <see cref="Complex"/> or <see cref="ComplexF"/>
/// are in <see cref="PlanExtensions"/>, so that mixing the precisions does not compile.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public class FftPlan<T> : TransformPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Direction splitForward, splitInverse;

    internal FftPlan(Kind kind, Problem problem)
        : base(kind, problem)
    {
        splitForward = ForwardDirection.Split();
        splitInverse = InverseDirection.Split();
    }

    /// <summary>The forward transform in place, of data in which each imaginary part follows its real part.</summary>
    /// <exception cref="ArgumentException">The length is wrong.</exception>
    public void Forward(Span<T> interleaved) => Forward(interleaved, interleaved);

    /// <summary>The inverse transform in place, of data in which each imaginary part follows its real part.</summary>
    /// <exception cref="ArgumentException">The length is wrong.</exception>
    public void Inverse(Span<T> interleaved) => Inverse(interleaved, interleaved);

    /// <summary>
    /// The forward transform of data whose real and imaginary parts are in separate spans. The outputs may be the
    /// inputs.
    /// </summary>
    /// <exception cref="ArgumentException">A length is wrong, or the spans overlap in any other way.</exception>
    public void Forward(
        ReadOnlySpan<T> inputReal, ReadOnlySpan<T> inputImaginary, Span<T> outputReal, Span<T> outputImaginary) =>
        splitForward.Run(inputReal, inputImaginary, outputReal, outputImaginary);

    /// <summary>
    /// The inverse transform of data whose real and imaginary parts are in separate spans. The outputs may be the
    /// inputs.
    /// </summary>
    /// <exception cref="ArgumentException">A length is wrong, or the spans overlap in any other way.</exception>
    public void Inverse(
        ReadOnlySpan<T> inputReal, ReadOnlySpan<T> inputImaginary, Span<T> outputReal, Span<T> outputImaginary) =>
        splitInverse.Run(inputReal, inputImaginary, outputReal, outputImaginary);

    /// <summary>
    /// Compiles the forward transform on separate real and imaginary arrays now, and not in its first call.
    /// </summary>
    public void PrepareSplitForward() => _ = splitForward.Executable;

    /// <summary>Compiles the inverse on separate real and imaginary arrays now, and not in its first call.</summary>
    public void PrepareSplitInverse() => _ = splitInverse.Executable;
}
