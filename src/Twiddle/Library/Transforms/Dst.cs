using System.Numerics;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle;

/// <summary>
/// The sine transforms. Types I to IV are as scipy defines them, and types V to VIII are scaled alike.
/// </summary>
public enum DstType
{
    /// <summary>y[k] = 2·Σ x[j]·sin(π·(j+1)(k+1)/(n+1)).</summary>
    I = 1,

    /// <summary>y[k] = 2·Σ x[j]·sin(π·(2j+1)(k+1)/2n).</summary>
    II = 2,

    /// <summary>y[k] = (-1)^k·x[n-1] + 2·Σ x[j]·sin(π·(j+1)(2k+1)/2n), over j up to n-2. It undoes type II.</summary>
    III = 3,

    /// <summary>y[k] = 2·Σ x[j]·sin(π·(2j+1)(2k+1)/4n).</summary>
    IV = 4,

    /// <summary>y[k] = 2·Σ x[j]·sin(2π·(j+1)(k+1)/(2n+1)).</summary>
    V = 5,

    /// <summary>y[k] = 2·Σ x[j]·sin(π·(2j+1)(k+1)/(2n+1)).</summary>
    VI = 6,

    /// <summary>y[k] = 2·Σ x[j]·sin(π·(j+1)(2k+1)/(2n+1)). It undoes type VI.</summary>
    VII = 7,

    /// <summary>y[k] = (-1)^k·x[n-1] + 2·Σ x[j]·sin(π·(2j+1)(2k+1)/(4n-2)), over j up to n-2.</summary>
    VIII = 8,
}

/// <summary>
/// The discrete sine transforms, with scipy's conventions. With <see cref="Normalization.Ortho"/> each is an orthogonal
/// matrix.
/// </summary>
public static class Dst
{
    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    public static void Forward(
        Span<double> data, DstType type = DstType.II, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(KindOf(type), normalization, isInverse: false).For(data.Length, nameof(data))
            .Run<double, double>(data, data);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    public static void Inverse(
        Span<double> data, DstType type = DstType.II, Normalization normalization = Normalization.Backward) =>
        new OneCall<double>(KindOf(type), normalization, isInverse: true).For(data.Length, nameof(data))
            .Run<double, double>(data, data);

    /// <summary>The forward transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    public static void Forward(
        Span<float> data, DstType type = DstType.II, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(KindOf(type), normalization, isInverse: false).For(data.Length, nameof(data))
            .Run<float, float>(data, data);

    /// <summary>The inverse transform, in place.</summary>
    /// <exception cref="ArgumentException">The span is too short.</exception>
    public static void Inverse(
        Span<float> data, DstType type = DstType.II, Normalization normalization = Normalization.Backward) =>
        new OneCall<float>(KindOf(type), normalization, isInverse: true).For(data.Length, nameof(data))
            .Run<float, float>(data, data);

    /// <summary>The forward transform of a row-major array along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void Forward<T>(
        Span<T> data,
        ReadOnlySpan<int> shape,
        DstType type = DstType.II,
        Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(KindOf(type), normalization, isInverse: false).InPlace(data, shape);

    /// <summary>The forward transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">An axis is too short, or the array too large.</exception>
    public static void Forward<T>(
        T[,] data, DstType type = DstType.II, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(KindOf(type), normalization, isInverse: false).InPlace<T>(data);

    /// <summary>The forward transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">An axis is too short, or the array too large.</exception>
    public static void Forward<T>(
        T[,,] data, DstType type = DstType.II, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(KindOf(type), normalization, isInverse: false).InPlace<T>(data);

    /// <summary>The inverse transform of a row-major array along every axis, in place.</summary>
    /// <exception cref="ArgumentException">The shape is out of range, or does not fit the data.</exception>
    public static void Inverse<T>(
        Span<T> data,
        ReadOnlySpan<int> shape,
        DstType type = DstType.II,
        Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(KindOf(type), normalization, isInverse: true).InPlace(data, shape);

    /// <summary>The inverse transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">An axis is too short, or the array too large.</exception>
    public static void Inverse<T>(
        T[,] data, DstType type = DstType.II, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(KindOf(type), normalization, isInverse: true).InPlace<T>(data);

    /// <summary>The inverse transform along every axis, in place.</summary>
    /// <exception cref="ArgumentException">An axis is too short, or the array too large.</exception>
    public static void Inverse<T>(
        T[,,] data, DstType type = DstType.II, Normalization normalization = Normalization.Backward)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new OneCall<T>(KindOf(type), normalization, isInverse: true).InPlace<T>(data);

    /// <summary>Makes a plan for one length.</summary>
    /// <exception cref="ArgumentException">The length or an option is out of range.</exception>
    public static DctPlan<T> Plan<T>(int length, DstType type, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> => Plan<T>([Problem.Checked(length)], type, options);

    /// <summary>Makes a plan for a row-major array.</summary>
    /// <exception cref="ArgumentException">The shape or an option is out of range.</exception>
    public static DctPlan<T> Plan<T>(ReadOnlySpan<int> shape, DstType type, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        KeptPlans.Get<T, DctPlan<T>>(KindOf(type), shape, options, (kind, problem) => new(kind, problem));

    private static Kind KindOf(DstType type) => Kind.Trigonometric(isSine: true, (int)type);
}
