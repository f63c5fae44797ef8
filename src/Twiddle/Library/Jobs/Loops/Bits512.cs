using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Twiddle.Jobs;

/// <summary>The vectors of AVX-512.</summary>
internal readonly unsafe struct Bits512<T>(Vector512<T> lanes) : IVector<Bits512<T>, T>
    where T : unmanaged
{
    private readonly Vector512<T> lanes = lanes;

    public static int Count => Vector512<T>.Count;

    private Vector512<float> Floats => lanes.AsSingle();

    private Vector512<double> Doubles => lanes.AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits512<T> operator +(Bits512<T> a, Bits512<T> b) => new(a.lanes + b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits512<T> operator -(Bits512<T> a, Bits512<T> b) => new(a.lanes - b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits512<T> operator *(Bits512<T> a, Bits512<T> b) => new(a.lanes * b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits512<T> Load(T* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits512<T> Of(T value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits512<T> Alternate(Bits512<T> even, Bits512<T> odd)
    {
        var isEven = typeof(T) == typeof(float)
            ? Vector512.Create(-1, 0, -1, 0, -1, 0, -1, 0, -1, 0, -1, 0, -1, 0, -1, 0).As<int, T>()
            : Vector512.Create(-1L, 0L, -1L, 0L, -1L, 0L, -1L, 0L).As<long, T>();
        return new(Vector512.ConditionalSelect(isEven, even.lanes, odd.lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits512<T> MultiplyAdd(Bits512<T> a, Bits512<T> b, Bits512<T> c) => typeof(T) == typeof(float)
        ? From(Vector512.MultiplyAddEstimate(a.Floats, b.Floats, c.Floats))
        : From(Vector512.MultiplyAddEstimate(a.Doubles, b.Doubles, c.Doubles));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits512<T> Max(Bits512<T> a, Bits512<T> b) => new(Vector512.Max(a.lanes, b.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits512<T> LoadWidened<TSource>(TSource* source)
        where TSource : unmanaged => typeof(TSource) == typeof(float)
        ? From(Vector512.WidenLower(Vector256.Load((float*)source).ToVector512Unsafe()))
        : Load((T*)source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Bits512<T> Real, Bits512<T> Imaginary) LoadParts<TSource>(TSource* source)
        where TSource : unmanaged
    {
        Bits512<T> first = LoadWidened(source), second = LoadWidened(source + Count);
        return (
            Alternate(first, second.SwapPairs()).EvenLanesFirst(),
            Alternate(first.SwapPairs(), second).EvenLanesFirst());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination) => lanes.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StoreNarrowed<TResult>(TResult* destination)
        where TResult : unmanaged
    {
        if (typeof(TResult) == typeof(float))
            Vector512.Narrow(Doubles, Doubles).GetLower().Store((float*)destination);
        else
            Store((T*)destination);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bits512<T> SwapPairs() => typeof(T) == typeof(float)
        ? From(Vector512.Shuffle(Floats, Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14)))
        : From(Vector512.Shuffle(Doubles, Vector512.Create(1L, 0L, 3L, 2L, 5L, 4L, 7L, 6L)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Sum() => Vector512.Sum(lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Bits512<T> EvenLanesFirst() => From(Vector512.Shuffle(Doubles, Vector512.Create(0L, 2, 4, 6, 1, 3, 5, 7)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bits512<T> From<TLane>(Vector512<TLane> vector) => new(vector.As<TLane, T>());
}
