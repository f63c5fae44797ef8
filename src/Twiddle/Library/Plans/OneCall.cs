using System.Runtime.CompilerServices;
using Twiddle.Planning;

namespace Twiddle.Plans;

/// <summary>Finds what a one-call method runs.</summary>
/// <param name="kind">The transform.</param>
/// <param name="normalization">Its scaling.</param>
/// <param name="isInverse">Its direction.</param>
internal readonly struct OneCall<T>(Kind kind, Normalization normalization, bool isInverse)
    where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Direction For(int length, string name) =>
        Cache.Get(KeyFor(Problem.Checked(length, name)), static key => key.Start([key.Length]));

    public Direction For(ReadOnlySpan<int> shape, bool isSplit = false)
    {
        Problem.CheckShape(shape);
        if (shape.Length == 1 && !isSplit)
            return For(shape[0], nameof(shape));
        var earlier = shape.Length > 3 ? new IntegerList(shape[..^3].ToArray()) : null;
        int planes = shape.Length > 2 ? shape[^3] : 0, rows = shape.Length > 1 ? shape[^2] : 0;
        return Cache.Get(new ArrayKey(earlier, planes, rows, KeyFor(shape[^1]), isSplit), static key => key.Start());
    }

    public void InPlace<TElement>(Span<TElement> data, ReadOnlySpan<int> shape)
        where TElement : unmanaged
    {
        Shapes.Require(shape, data.Length, nameof(data));
        For(shape).Run<TElement, TElement>(data, data);
    }

    public void InPlace<TElement>(Array data)
        where TElement : unmanaged
    {
        var shape = Shapes.Of(data, stackalloc int[Shapes.MostRank], nameof(data));
        InPlace(Shapes.Elements<TElement>(data), shape);
    }

    public void InPlace(Span<T> real, Span<T> imaginary, ReadOnlySpan<int> shape)
    {
        Shapes.Require(shape, real.Length, nameof(real));
        Shapes.Require(shape, imaginary.Length, nameof(imaginary));
        if (real.Overlaps(imaginary))
            throw new ArgumentException("The real and imaginary parts overlap.", nameof(imaginary));
        For(shape, isSplit: true).Run<T>(real, imaginary, real, imaginary);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private OneCallKey KeyFor(int length)
    {
        if (normalization is < 0 or > Normalization.Forward)
            ThrowUnknown(normalization);
        bool isSingle = typeof(T) != typeof(double) && (typeof(T) == typeof(float) || Target.Of<T>().IsSingle);
        return new(kind, length, normalization, isInverse, isSingle);
    }

    private static void ThrowUnknown(Normalization normalization) => throw new ArgumentOutOfRangeException(
        nameof(normalization), $"{normalization} is not Backward, Ortho or Forward.");
}

/// <summary>Its members are written out, since those of a record would each need a comparer from the JIT.</summary>
internal readonly record struct OneCallKey(
    Kind Kind, int Length, Normalization Normalization, bool IsInverse, bool IsSingle)
{
    public Direction Start(ReadOnlySpan<int> shape)
    {
        var target = IsSingle ? Target.Of<float>() : Target.Of<double>();
        var problem = new Problem(shape, new() { Normalization = Normalization }, target) { IsOneOff = true };
        return new(new Request(Kind, problem, IsInverse));
    }

    public bool Equals(OneCallKey other) =>
        Kind == other.Kind && Length == other.Length && Normalization == other.Normalization
        && IsInverse == other.IsInverse && IsSingle == other.IsSingle;

    public override int GetHashCode() => 2 * Length + (IsInverse ? 1 : 0);
}

/// <summary>Up to three axes need no list, so finding them allocates nothing. An axis that is not there is 0.</summary>
internal readonly record struct ArrayKey(IntegerList? Earlier, int Planes, int Rows, OneCallKey Last, bool IsSplit)
{
    public Direction Start()
    {
        int[] shape = [.. Earlier ?? Enumerable.Empty<int>(), Planes, Rows, Last.Length];
        var direction = Last.Start(Array.FindAll(shape, length => length > 0));
        return IsSplit ? direction.Split() : direction;
    }
}
