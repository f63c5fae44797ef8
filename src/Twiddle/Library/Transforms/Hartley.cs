using System.Numerics;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle;

/// <summary>
/// The discrete Hartley transform, y[k] = Σ x[j]·(cos + sin)(2π·jk/n). Over several axes it is the product of the
/// transforms along each.
/// </summary>
public static class Hartley
{
    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    public static void Forward(Span<double> data, Normalization normalization = Normalization.Backward) =>
        OneCall.For<double>(Kind.Hartley, data.Length, normalization, isInverse: false, nameof(data))
            .Run<double, double>(data, data);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    public static void Inverse(Span<double> data, Normalization normalization = Normalization.Backward) =>
        OneCall.For<double>(Kind.Hartley, data.Length, normalization, isInverse: true, nameof(data))
            .Run<double, double>(data, data);

    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    public static void Forward(Span<float> data, Normalization normalization = Normalization.Backward) =>
        OneCall.For<float>(Kind.Hartley, data.Length, normalization, isInverse: false, nameof(data))
            .Run<float, float>(data, data);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    public static void Inverse(Span<float> data, Normalization normalization = Normalization.Backward) =>
        OneCall.For<float>(Kind.Hartley, data.Length, normalization, isInverse: true, nameof(data))
            .Run<float, float>(data, data);

    /// <summary>Makes a plan for one length.</summary>
    /// <exception cref="ArgumentException">The length or an option is out of range.</exception>
    public static DctPlan<T> Plan<T>(int length, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> => Plan<T>([Problem.Checked(length)], options);

    /// <summary>Makes a plan for a row-major array.</summary>
    /// <exception cref="ArgumentException">The shape or an option is out of range.</exception>
    public static DctPlan<T> Plan<T>(ReadOnlySpan<int> shape, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        KeptPlans.Get<T, DctPlan<T>>(Kind.Hartley, shape, options, (kind, problem) => new(kind, problem));
}
