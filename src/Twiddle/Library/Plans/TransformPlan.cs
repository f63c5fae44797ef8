using System.Numerics;
using Twiddle.Planning;
using Twiddle.Plans;

namespace Twiddle;

/// <summary>
/// A transform and its inverse, compiled for one shape. A plan is immutable, can be shared between threads, allocates
/// nothing per call and needs no disposal. The forward transform is ready when the plan is returned. The inverse is
/// compiled when it is first called, or by <see cref="PrepareInverse"/>.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public abstract class TransformPlan<T> : IKept
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private protected TransformPlan(Kind kind, Problem problem)
    {
        ForwardDirection = new(new Request(kind, problem, IsInverse: false));
        InverseDirection = new(new Request(kind, problem, IsInverse: true));
        Shape = new IntegerList(problem.Shape);
        Length = (int)Integers.ProductOf(problem.Shape);
        _ = ForwardDirection.Executable;
    }

    /// <summary>The length of each axis of the signal.</summary>
    public IReadOnlyList<int> Shape { get; }

    /// <summary>The number of elements in the signal.</summary>
    public int Length { get; }

    /// <summary>The formula that the forward transform runs.</summary>
    public Formula Formula => ForwardDirection.Formula;

    /// <summary>The formula that the inverse runs.</summary>
    public Formula InverseFormula => InverseDirection.Formula;

    /// <summary>The width of the widest vectors in the forward transform's code; 0 if it uses none.</summary>
    public int VectorBits => ForwardDirection.Executable.WidestVectorBits;

    internal Direction ForwardDirection { get; }

    internal Direction InverseDirection { get; }

    /// <summary>The inverse will take as much as the forward transform.</summary>
    long IKept.Bytes => 2 * ForwardDirection.Bytes;

    /// <summary>Compiles the inverse now, so that its first call takes no longer than later ones.</summary>
    public void PrepareInverse() => _ = InverseDirection.Executable;

    /// <summary>The text of <see cref="Formula"/>.</summary>
    public sealed override string ToString() => Formula.ToString();

    /// <summary>
    /// The forward transform on spans in which a complex number is two scalars, its real and then its imaginary part.
    /// It is for interleaved I/Q data, and for code that is generic in the precision. The spans may be the same.
    /// </summary>
    /// <exception cref="ArgumentException">A length is wrong, or the spans partly overlap.</exception>
    public void Forward(ReadOnlySpan<T> input, Span<T> output) => ForwardDirection.RunOnScalars(input, output);

    /// <summary>The inverse transform, on spans as <see cref="Forward"/> takes them.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or the spans partly overlap.</exception>
    public void Inverse(ReadOnlySpan<T> input, Span<T> output) => InverseDirection.RunOnScalars(input, output);
}
