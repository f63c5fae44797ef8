using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Twiddle.Jobs;

/// <summary>The vectors of AVX2.</summary>
internal readonly unsafe struct Bits256<T>(Vector256<T> lanes) : IVector<Bits256<T>, T>
    where T : unmanaged
{
    private const byte EvenLanes = 0b10_00_10_00, OddLanes = 0b11_01_11_01;

    private readonly Vector256<T> lanes = lanes;

    public static int Count => Vector256<T>.Count;

    private Vector256<float> Floats => lanes.AsSingle();

    private Vector256<double> Doubles => lanes.AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits256<T> operator +(Bits256<T> a, Bits256<T> b) => new(a.lanes + b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits256<T> operator -(Bits256<T> a, Bits256<T> b) => new(a.lanes - b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits256<T> operator *(Bits256<T> a, Bits256<T> b) => new(a.lanes * b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits256<T> Load(T* source) => new(Vector256.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits256<T> Of(T value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits256<T> Alternate(Bits256<T> even, Bits256<T> odd)
    {
        var isEven = typeof(T) == typeof(float)
            ? Vector256.Create(-1, 0, -1, 0, -1, 0, -1, 0).As<int, T>()
            : Vector256.Create(-1L, 0L, -1L, 0L).As<long, T>();
        return new(Vector256.ConditionalSelect(isEven, even.lanes, odd.lanes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits256<T> MultiplyAdd(Bits256<T> a, Bits256<T> b, Bits256<T> c) => typeof(T) == typeof(float)
        ? From(Vector256.MultiplyAddEstimate(a.Floats, b.Floats, c.Floats))
        : From(Vector256.MultiplyAddEstimate(a.Doubles, b.Doubles, c.Doubles));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits256<T> Max(Bits256<T> a, Bits256<T> b) => new(Vector256.Max(a.lanes, b.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Bits256<T> LoadWidened<TSource>(TSource* source)
        where TSource : unmanaged => typeof(TSource) == typeof(float)
        ? From(Avx.ConvertToVector256Double(Vector128.Load((float*)source)))
        : Load((T*)source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Bits256<T> Real, Bits256<T> Imaginary) LoadParts<TSource>(TSource* source)
        where TSource : unmanaged
    {
        // Shuffles between the halves of a vector are slow, so both ways do without them.
        if (typeof(TSource) == typeof(float))
        {
            Vector128<float> low = Vector128.Load((float*)source), high = Vector128.Load((float*)source + 4);
            return (
                From(Avx.ConvertToVector256Double(Sse.Shuffle(low, high, EvenLanes))),
                From(Avx.ConvertToVector256Double(Sse.Shuffle(low, high, OddLanes))));
        }
        double* parts = (double*)source;
        var even = Vector256.Create(Vector128.Load(parts), Vector128.Load(parts + 4));
        var odd = Vector256.Create(Vector128.Load(parts + 2), Vector128.Load(parts + 6));
        return (From(Avx.UnpackLow(even, odd)), From(Avx.UnpackHigh(even, odd)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* destination) => lanes.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StoreNarrowed<TResult>(TResult* destination)
        where TResult : unmanaged
    {
        if (typeof(TResult) == typeof(float))
            Avx.ConvertToVector128Single(Doubles).Store((float*)destination);
        else
            Store((T*)destination);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bits256<T> SwapPairs() => typeof(T) == typeof(float)
        ? From(Vector256.Shuffle(Floats, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)))
        : From(Vector256.Shuffle(Doubles, Vector256.Create(1L, 0L, 3L, 2L)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Sum() => Vector256.Sum(lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Bits256<T> From<TLane>(Vector256<TLane> vector) => new(vector.As<TLane, T>());
}
