using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Twiddle.Jobs;

/// <summary>The vectors of SSE, NEON and WebAssembly. The runtime stands in for them where there are none.</summary>
internal readonly unsafe struct Bits128<T>(Vector128<T> lanes) : IVector<Bits128<T>, T>
    where T : unmanaged
{
    private readonly Vector128<T> lanes = lanes;

    public static int Count => Vector128<T>.Count;

    private Vector128<float> Floats => lanes.AsSingle();

    private Vector128<double> Doubles => lanes.AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits128<T> operator +(Bits128<T> a, Bits128<T> b) => new(a.lanes + b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits128<T> operator -(Bits128<T> a, Bits128<T> b) => new(a.lanes - b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits128<T> operator *(Bits128<T> a, Bits128<T> b) => new(a.lanes * b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits128<T> Load(T* source) => new(Vector128.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits128<T> Of(T value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits128<T> Alternate(Bits128<T> even, Bits128<T> odd)
    {
        var isEven = typeof(T) == typeof(float)
            ? Vector128.Create(-1, 0, -1, 0).As<int, T>()
            : Vector128.Create(-1L, 0L).As<long, T>();
        return new(Vector128.ConditionalSelect(isEven, even.lanes, odd.lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits128<T> MultiplyAdd(Bits128<T> a, Bits128<T> b, Bits128<T> c) => typeof(T) == typeof(float)
        ? From(Vector128.MultiplyAddEstimate(a.Floats, b.Floats, c.Floats))
        : From(Vector128.MultiplyAddEstimate(a.Doubles, b.Doubles, c.Doubles));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits128<T> Max(Bits128<T> a, Bits128<T> b) => new(Vector128.Max(a.lanes, b.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits128<T> LoadWidened<TSource>(TSource* source)
        where TSource : unmanaged => typeof(TSource) == typeof(float)
        ? From(Vector128.WidenLower(Vector128.CreateScalar(Unsafe.ReadUnaligned<double>(source)).AsSingle()))
        : Load((T*)source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Bits128<T> Real, Bits128<T> Imaginary) LoadParts<TSource>(TSource* source)
        where TSource : unmanaged
    {
        Bits128<T> first = LoadWidened(source), second = LoadWidened(source + Count);
        return (Alternate(first, second.SwapPairs()), Alternate(first.SwapPairs(), second));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination) => lanes.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StoreNarrowed<TResult>(TResult* destination)
        where TResult : unmanaged
    {
        if (typeof(TResult) == typeof(float))
            Unsafe.WriteUnaligned(destination, Vector128.Narrow(Doubles, Doubles).AsDouble().ToScalar());
        else
            Store((T*)destination);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bits128<T> SwapPairs() => typeof(T) == typeof(float)
        ? From(Vector128.Shuffle(Floats, Vector128.Create(1, 0, 3, 2)))
        : From(Vector128.Shuffle(Doubles, Vector128.Create(1L, 0L)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Sum() => Vector128.Sum(lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bits128<T> From<TLane>(Vector128<TLane> vector) => new(vector.As<TLane, T>());
}
