using System.Numerics;
using Twiddle.Planning;

namespace Twiddle;

/// <summary>
/// A plan for real data, with n/2 + 1 bins along the last transformed axis. Its <c>Forward</c> and <c>Inverse</c> are
/// in <see cref="PlanExtensions"/>.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class RealFftPlan<T> : TransformPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal RealFftPlan(Kind kind, Problem problem)
        : base(kind, problem)
    {
        BinShape = new IntegerList(kind.ShapeOfBins(problem));
        BinCount = (int)Integers.ProductOf(BinShape);
    }

    /// <summary>The length of each axis of the spectrum.</summary>
    public IReadOnlyList<int> BinShape { get; }

    /// <summary>The number of complex bins in the spectrum.</summary>
    public int BinCount { get; }
}
