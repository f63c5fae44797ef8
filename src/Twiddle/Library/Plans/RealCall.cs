using Twiddle.Planning;

namespace Twiddle.Plans;

/// <summary>The one-call methods of the real DFT. Each checks before it allocates or plans.</summary>
internal static class RealCall<T, TComplex>
    where T : unmanaged
    where TComplex : unmanaged
{
    public static void Forward(
        ReadOnlySpan<T> samples, Span<TComplex> bins, ReadOnlySpan<int> shape, Normalization normalization)
    {
        Shapes.Require(shape, samples.Length, nameof(samples));
        Shapes.Require(shape, bins.Length, nameof(bins), isBins: true);
        var direction = new OneCall<T>(Kind.Real, normalization, isInverse: false).For(shape);
        direction.Run(samples, bins, nameof(samples), nameof(bins));
    }

    public static void Inverse(
        ReadOnlySpan<TComplex> bins, Span<T> samples, ReadOnlySpan<int> shape, Normalization normalization)
    {
        Shapes.Require(shape, samples.Length, nameof(samples));
        Shapes.Require(shape, bins.Length, nameof(bins), isBins: true);
        var direction = new OneCall<T>(Kind.Real, normalization, isInverse: true).For(shape);
        direction.Run(bins, samples, nameof(bins), nameof(samples));
    }

    public static TComplex[] Forward(ReadOnlySpan<T> samples, ReadOnlySpan<int> shape, Normalization normalization)
    {
        Shapes.Require(shape, samples.Length, nameof(samples));
        var bins = GC.AllocateUninitializedArray<TComplex>(Shapes.CountOf(shape, isBins: true));
        Forward(samples, bins, shape, normalization);
        return bins;
    }

    public static T[] Inverse(ReadOnlySpan<TComplex> bins, ReadOnlySpan<int> shape, Normalization normalization)
    {
        Shapes.Require(shape, bins.Length, nameof(bins), isBins: true);
        var samples = GC.AllocateUninitializedArray<T>(Shapes.CountOf(shape));
        Inverse(bins, samples, shape, normalization);
        return samples;
    }

    public static Array Forward(Array samples, Normalization normalization)
    {
        var shape = Shapes.Of(samples, stackalloc int[Shapes.MostRank], nameof(samples));
        var bins = NewArray<TComplex>(shape, last: shape[^1] / 2 + 1);
        Forward(Shapes.Elements<T>(samples), Shapes.Elements<TComplex>(bins), shape, normalization);
        return bins;
    }

    public static Array Inverse(Array bins, int length, Normalization normalization)
    {
        var shape = Shapes.Of(bins, stackalloc int[Shapes.MostRank], nameof(bins));
        shape[^1] = Problem.Checked(length);
        Shapes.Require(shape, bins.Length, nameof(bins), isBins: true);
        var samples = NewArray<T>(shape, length);
        Inverse(Shapes.Elements<TComplex>(bins), Shapes.Elements<T>(samples), shape, normalization);
        return samples;
    }

    private static Array NewArray<TElement>(ReadOnlySpan<int> shape, int last) =>
        shape.Length == 2 ? new TElement[shape[0], last] : new TElement[shape[0], shape[1], last];
}
