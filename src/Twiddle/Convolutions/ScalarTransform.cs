using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Plans;

namespace Twiddle.Convolutions;

/// <summary>A complex number, for code that is generic in the precision.</summary>
internal readonly record struct ComplexPair<T>(T Real, T Imaginary);

/// <summary>
/// The DFT of real or of complex data behind one face, on spans in which a complex number is two scalars. Plans of one axis come
/// from the cache of the one-call methods.
/// </summary>
internal sealed class ScalarTransform<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly bool isComplex;
    private readonly Direction forward;
    private readonly Lazy<Direction> inverse;

    public ScalarTransform(int[] shape, bool isComplex)
    {
        this.isComplex = isComplex;
        if (shape is [int length])
        {
            Direction Cached(bool isInverse) => PlanCache.Get<T>(isComplex ? Kind.Complex : Kind.Real, length, Normalization.Backward, isInverse, nameof(length));
            (forward, inverse) = (Cached(false), new(() => Cached(true)));
        }
        else
        {
            TransformPlan<T> plan = isComplex ? Fft.Plan<T>(shape) : Fft.PlanReal<T>(shape);
            (forward, inverse) = (plan.ForwardDirection, new(plan.InverseDirection));
        }
        (SampleScalars, BinScalars) = (checked(forward.Source.Extent * (isComplex ? 2 : 1)), checked(2 * forward.Result.Extent));
    }

    public int SampleScalars { get; }

    public int BinScalars { get; }

    public void Forward(ReadOnlySpan<T> samples, Span<T> bins)
    {
        if (isComplex)
            forward.Run(MemoryMarshal.Cast<T, ComplexPair<T>>(samples), MemoryMarshal.Cast<T, ComplexPair<T>>(bins));
        else
            forward.Run(samples, MemoryMarshal.Cast<T, ComplexPair<T>>(bins));
    }

    public void Inverse(ReadOnlySpan<T> bins, Span<T> samples)
    {
        if (isComplex)
            inverse.Value.Run(MemoryMarshal.Cast<T, ComplexPair<T>>(bins), MemoryMarshal.Cast<T, ComplexPair<T>>(samples));
        else
            inverse.Value.Run(MemoryMarshal.Cast<T, ComplexPair<T>>(bins), samples);
    }
}
