using System.Numerics;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle;

/// <summary>
/// The Walsh-Hadamard transform in natural order: y[k] = Σ ±x[j], with a minus where j and k share an odd number of
/// bits. A length must be a power of 2.
/// </summary>
public static class WalshHadamard
{
    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The length is not a power of 2.</exception>
    public static void Forward(Span<double> data, Normalization normalization = Normalization.Backward) =>
        Run(data, normalization, isInverse: false);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The length is not a power of 2.</exception>
    public static void Inverse(Span<double> data, Normalization normalization = Normalization.Backward) =>
        Run(data, normalization, isInverse: true);

    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The length is not a power of 2.</exception>
    public static void Forward(Span<float> data, Normalization normalization = Normalization.Backward) =>
        Run(data, normalization, isInverse: false);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The length is not a power of 2.</exception>
    public static void Inverse(Span<float> data, Normalization normalization = Normalization.Backward) =>
        Run(data, normalization, isInverse: true);

    /// <summary>Makes a plan for one length.</summary>
    /// <exception cref="ArgumentException">The length is not a power of 2, or an option is out of range.</exception>
    public static DctPlan<T> Plan<T>(int length, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> => Plan<T>([Problem.Checked(length)], options);

    /// <summary>Makes a plan for a row-major array.</summary>
    /// <exception cref="ArgumentException">The shape or an option is out of range.</exception>
    public static DctPlan<T> Plan<T>(ReadOnlySpan<int> shape, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        KeptPlans.Get<T, DctPlan<T>>(Kind.WalshHadamard, shape, options, (kind, problem) => new(kind, problem));

    private static void Run<T>(Span<T> data, Normalization normalization, bool isInverse)
        where T : unmanaged =>
        new OneCall<T>(Kind.WalshHadamard, normalization, isInverse).For(data.Length, nameof(data))
            .Run<T, T>(data, data);
}
