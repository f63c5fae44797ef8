using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Twiddle.Jobs;

/// <summary>
/// The widest vector of floats or doubles that this process has. <see cref="Vector{T}"/> would do, but by default it
/// stops at 256 bits. The JIT keeps only the field that is used. Memory need not be aligned.
/// </summary>
internal readonly unsafe struct Lanes<T>
    where T : unmanaged
{
    private readonly Vector512<T> wide;
    private readonly Vector<T> narrow;

    [MethodImpl(AggressiveInlining)]
    private Lanes(Vector512<T> lanes)
    {
        Unsafe.SkipInit(out this);
        wide = lanes;
    }

    [MethodImpl(AggressiveInlining)]
    private Lanes(Vector<T> lanes)
    {
        Unsafe.SkipInit(out this);
        narrow = lanes;
    }

    public static int Count => IsWide ? Vector512<T>.Count : Vector<T>.Count;

    private static bool IsWide => Vector512.IsHardwareAccelerated | Vector<T>.Count > Vector256<T>.Count;

    private static bool IsSingle => typeof(T) == typeof(float);

    [MethodImpl(AggressiveInlining)]
    public static Lanes<T> operator +(Lanes<T> a, Lanes<T> b) =>
        IsWide ? new(a.wide + b.wide) : new(a.narrow + b.narrow);

    [MethodImpl(AggressiveInlining)]
    public static Lanes<T> operator -(Lanes<T> a, Lanes<T> b) =>
        IsWide ? new(a.wide - b.wide) : new(a.narrow - b.narrow);

    [MethodImpl(AggressiveInlining)]
    public static Lanes<T> operator *(Lanes<T> a, Lanes<T> b) =>
        IsWide ? new(a.wide * b.wide) : new(a.narrow * b.narrow);

    [MethodImpl(AggressiveInlining)]
    public static Lanes<T> Load(T* source) => IsWide ? new(Vector512.Load(source)) : new(Vector.Load(source));

    [MethodImpl(AggressiveInlining)]
    public static Lanes<T> Of(T value) => IsWide ? new(Vector512.Create(value)) : new(Vector.Create(value));

    /// <summary>Only in this form does the JIT load and spread a scalar in one instruction.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes<T> Broadcast(T* source, nint index) =>
        IsWide ? new(Vector512.Create(source[index])) : new(Vector.Create(source[index]));

    /// <summary>The even lanes of one vector, and the odd lanes of another.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes<T> Alternate(Lanes<T> even, Lanes<T> odd)
    {
        if (IsWide)
        {
            var isOdd = IsSingle ? Vector512.Create(-1L << 32) : -(Vector512<long>.Indices & Vector512<long>.One);
            return new(Vector512.ConditionalSelect(isOdd.As<long, T>(), odd.wide, even.wide));
        }
        var takesOdd = IsSingle ? Vector.Create(-1L << 32) : -(Vector<long>.Indices & Vector<long>.One);
        return new(Vector.ConditionalSelect(takesOdd.As<long, T>(), odd.narrow, even.narrow));
    }

    /// <summary>The even lanes of one vector, and then those of another.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes<T> EvenLanes(Lanes<T> first, Lanes<T> second)
    {
        if (IsSingle)
        {
            return IsWide
                ? From(Vector512.Narrow(first.wide.AsUInt64(), second.wide.AsUInt64()))
                : From(Vector.Narrow(first.Narrow<ulong>(), second.Narrow<ulong>()));
        }
        var mixed = Alternate(first, second.SwapPairs());
        if (IsWide)
            return From(Vector512.Shuffle(mixed.wide.AsDouble(), Vector512.Create(0L, 2, 4, 6, 1, 3, 5, 7)));
        return Count == Vector256<T>.Count
            ? From(Vector256.Shuffle(mixed.Narrow<double>().AsVector256(), Vector256.Create(0L, 2, 1, 3)).AsVector())
            : mixed;
    }

    /// <summary>a·b + c, rounded once where the processor can.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes<T> MultiplyAdd(Lanes<T> a, Lanes<T> b, Lanes<T> c)
    {
        if (IsWide)
        {
            return typeof(T) == typeof(float)
                ? From(Vector512.MultiplyAddEstimate(a.wide.AsSingle(), b.wide.AsSingle(), c.wide.AsSingle()))
                : From(Vector512.MultiplyAddEstimate(a.wide.AsDouble(), b.wide.AsDouble(), c.wide.AsDouble()));
        }
        return typeof(T) == typeof(float)
            ? From(Vector.MultiplyAddEstimate(a.Narrow<float>(), b.Narrow<float>(), c.Narrow<float>()))
            : From(Vector.MultiplyAddEstimate(a.Narrow<double>(), b.Narrow<double>(), c.Narrow<double>()));
    }

    /// <summary>The larger in each lane; NaN if either is.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes<T> Max(Lanes<T> a, Lanes<T> b) =>
        IsWide ? new(Vector512.Max(a.wide, b.wide)) : new(Vector.Max(a.narrow, b.narrow));

    /// <summary>For vectors of doubles: as many floats or doubles as there are lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lanes<T> LoadWidened<TSource>(TSource* source)
        where TSource : unmanaged
    {
        if (typeof(TSource) == typeof(T))
            return Load((T*)source);
        if (IsWide)
            return From(Vector512.WidenLower(Vector256.Load((float*)source).ToVector512Unsafe()));
        var floats = Count == Vector256<T>.Count
            ? Vector128.Load((float*)source)
            : Vector128.CreateScalar(Unsafe.ReadUnaligned<double>(source)).AsSingle();
        return From(Vector.WidenLower(floats.AsVector()));
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(T* destination)
    {
        if (IsWide)
            wide.Store(destination);
        else
            narrow.Store(destination);
    }

    /// <summary>For vectors of doubles: stores the lanes as floats or doubles.</summary>
    [MethodImpl(AggressiveInlining)]
    public void StoreNarrowed<TResult>(TResult* destination)
        where TResult : unmanaged
    {
        if (typeof(TResult) == typeof(T))
            Store((T*)destination);
        else if (IsWide)
            Vector512.Narrow(wide.AsDouble(), wide.AsDouble()).GetLower().Store((float*)destination);
        else if (Count == Vector256<T>.Count)
            Vector.Narrow(Narrow<double>(), Narrow<double>()).AsVector128().Store((float*)destination);
        else
            Unsafe.WriteUnaligned(destination, Vector.Narrow(Narrow<double>(), default).As<float, double>().ToScalar());
    }

    /// <summary>Exchanges each even lane with the next.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lanes<T> SwapPairs()
    {
        int floats = sizeof(T) / sizeof(float);
        if (IsWide)
            return From(Vector512.Shuffle(wide.AsSingle(), Vector512<int>.Indices ^ Vector512.Create(floats)));
        var places = Vector<int>.Indices ^ Vector.Create(floats);
        return Count == Vector256<T>.Count
            ? From(Vector256.ShuffleNative(Narrow<float>().AsVector256(), places.AsVector256()).AsVector())
            : From(Vector128.ShuffleNative(Narrow<float>().AsVector128(), places.AsVector128()).AsVector());
    }

    [MethodImpl(AggressiveInlining)]
    public Lanes<T> Sqrt() => IsWide ? new(Vector512.Sqrt(wide)) : new(Vector.SquareRoot(narrow));

    /// <summary>The natural logarithm.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lanes<T> Log()
    {
        if (IsWide)
            return IsSingle ? From(Vector512.Log(wide.AsSingle())) : From(Vector512.Log(wide.AsDouble()));
        return IsSingle ? From(Vector.Log(Narrow<float>())) : From(Vector.Log(Narrow<double>()));
    }

    [MethodImpl(AggressiveInlining)]
    public T Sum() => IsWide ? Vector512.Sum(wide) : Vector.Sum(narrow);

    [MethodImpl(AggressiveInlining)]
    private static Lanes<T> From<TLane>(Vector512<TLane> vector) => new(vector.As<TLane, T>());

    [MethodImpl(AggressiveInlining)]
    private static Lanes<T> From<TLane>(Vector<TLane> vector) => new(vector.As<TLane, T>());

    [MethodImpl(AggressiveInlining)]
    private Vector<TLane> Narrow<TLane>() => narrow.As<T, TLane>();
}
