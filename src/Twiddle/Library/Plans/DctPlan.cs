using System.Numerics;
using Twiddle.Planning;

namespace Twiddle;

/// <summary>A plan from reals to reals: a cosine, sine, Hartley or Walsh-Hadamard transform.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class DctPlan<T> : TransformPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal DctPlan(Kind kind, Problem problem)
        : base(kind, problem)
    {
    }

    /// <summary>The forward transform. The two spans may be the same.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or the spans partly overlap.</exception>
    public new void Forward(ReadOnlySpan<T> input, Span<T> output) => ForwardDirection.Run(input, output);

    /// <summary>The inverse transform. The two spans may be the same.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or the spans partly overlap.</exception>
    public new void Inverse(ReadOnlySpan<T> input, Span<T> output) => InverseDirection.Run(input, output);

    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The length is wrong.</exception>
    public void Forward(Span<T> data) => ForwardDirection.Run<T, T>(data, data, nameof(data), nameof(data));

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The length is wrong.</exception>
    public void Inverse(Span<T> data) => InverseDirection.Run<T, T>(data, data, nameof(data), nameof(data));
}
