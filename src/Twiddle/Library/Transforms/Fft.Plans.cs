using System.Numerics;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle;

public static partial class Fft
{
    /// <summary>Makes a plan for complex data of one length.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">The length or an option is out of range.</exception>
    public static FftPlan<T> Plan<T>(int length, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> => Plan<T>([Problem.Checked(length)], options);

    /// <summary>Makes a plan for a complex row-major array.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">The shape or an option is out of range.</exception>
    public static FftPlan<T> Plan<T>(ReadOnlySpan<int> shape, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        KeptPlans.Get<T, FftPlan<T>>(Kind.Complex, shape, options, (kind, problem) => new(kind, problem));

    /// <summary>Makes a plan for real data of one length.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">The length or an option is out of range.</exception>
    public static RealFftPlan<T> PlanReal<T>(int length, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> => PlanReal<T>([Problem.Checked(length)], options);

    /// <summary>Makes a plan for a real row-major array.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">The shape or an option is out of range.</exception>
    public static RealFftPlan<T> PlanReal<T>(ReadOnlySpan<int> shape, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        KeptPlans.Get<T, RealFftPlan<T>>(Kind.Real, shape, options, (kind, problem) => new(kind, problem));

    /// <summary>
    /// Makes a plan that leaves its bins in scrambled order, and so runs in place with no second array.
    /// </summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">The length or an option is out of range.</exception>
    public static OrderFreePlan<T> PlanOrderFree<T>(int length, PlanOptions? options = null)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        KeptPlans.Get<T, OrderFreePlan<T>>(
            Kind.OrderFree, [Problem.Checked(length)], options, (kind, problem) => new(kind, problem));
}
