using System.Numerics;
using System.Runtime.CompilerServices;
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
    [OverloadResolutionPriority(1)]
    public static void Forward(Span<double> data, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Hartley, normalization, isInverse: false).For(data.Length, nameof(data))
            .Run<double, double>(data, data);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    [OverloadResolutionPriority(1)]
    public static void Inverse(Span<double> data, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(Kind.Hartley, normalization, isInverse: true).For(data.Length, nameof(data))
            .Run<double, double>(data, data);

    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    [OverloadResolutionPriority(1)]
    public static void Forward(Span<float> data, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Hartley, normalization, isInverse: false).For(data.Length, nameof(data))
            .Run<float, float>(data, data);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    [OverloadResolutionPriority(1)]
    public static void Inverse(Span<float> data, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(Kind.Hartley, normalization, isInverse: true).For(data.Length, nameof(data))
            .Run<float, float>(data, data);

    /// <summary>The forward transform of a row-major array along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void Forward<T>(
        Span<T> data, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(Kind.Hartley, normalization, isInverse: false).InPlace(data, shape);

    /// <summary>The forward transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">An axis is too short, or the array too large.</exception>
    public static void Forward<T>(T[,] data, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(Kind.Hartley, normalization, isInverse: false).InPlace<T>(data);

    /// <summary>The forward transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">An axis is too short, or the array too large.</exception>
    public static void Forward<T>(T[,,] data, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(Kind.Hartley, normalization, isInverse: false).InPlace<T>(data);

    /// <summary>The inverse transform of a row-major array along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void Inverse<T>(
        Span<T> data, ReadOnlySpan<int> shape, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(Kind.Hartley, normalization, isInverse: true).InPlace(data, shape);

    /// <summary>The inverse transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">An axis is too short, or the array too large.</exception>
    public static void Inverse<T>(T[,] data, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(Kind.Hartley, normalization, isInverse: true).InPlace<T>(data);

    /// <summary>The inverse transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">An axis is too short, or the array too large.</exception>
    public static void Inverse<T>(T[,,] data, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(Kind.Hartley, normalization, isInverse: true).InPlace<T>(data);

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
