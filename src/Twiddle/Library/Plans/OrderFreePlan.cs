using System.Numerics;
using Twiddle.Planning;

namespace Twiddle;

/// <summary>
/// A complex plan that leaves the bins in the order in which they arise, and whose inverse takes them in that order. It
/// runs in place with no second array. The order does not matter to a convolution, and <see cref="FrequencyAt"/> tells
/// it to those who need it.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class OrderFreePlan<T> : FftPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly DigitReversal order;

    internal OrderFreePlan(Kind kind, Problem problem)
        : base(kind, problem)
    {
        var whole = Search.Find(new(kind, problem, IsInverse: false));
        order = OrderFreeKind.OrderOf(whole) ?? new([whole.Rows]);
    }

    /// <summary>
    /// The number of the bin, from 0 to <see cref="TransformPlan{T}.Length"/> - 1, that the forward transform leaves in
    /// a slot.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such slot.</exception>
    public int FrequencyAt(int slot)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(slot);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(slot, Length);
        return order.SourceOf(slot);
    }
}
