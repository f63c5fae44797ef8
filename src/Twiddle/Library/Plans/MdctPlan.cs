using System.Numerics;
using Twiddle.Planning;

namespace Twiddle;

/// <summary>A plan for the <see cref="Mdct"/> of frames of one length.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class MdctPlan<T> : TransformPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal MdctPlan(Kind kind, Problem problem)
        : base(kind, problem)
    {
    }

    /// <summary>The number of coefficients: half the number of samples.</summary>
    public int CoefficientCount => Length / 2;

    /// <summary>The coefficients of one frame.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or the spans partly overlap.</exception>
    public new void Forward(ReadOnlySpan<T> samples, Span<T> coefficients) =>
        ForwardDirection.Run(samples, coefficients, nameof(samples), nameof(coefficients));

    /// <summary>One frame from its coefficients, to be windowed and added to its neighbours.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or the spans partly overlap.</exception>
    public new void Inverse(ReadOnlySpan<T> coefficients, Span<T> samples) =>
        InverseDirection.Run(coefficients, samples, nameof(coefficients), nameof(samples));
}
