using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Twiddle.Jobs;

/// <summary>
/// A vector of any width, so that each loop between transforms is written once. Memory need not be aligned.
/// </summary>
internal unsafe interface IVector<TSelf, T>
    where TSelf : struct, IVector<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf Load(T* source);

    static abstract TSelf Of(T value);

    /// <summary>The even lanes of one vector, and the odd lanes of another.</summary>
    static abstract TSelf Alternate(TSelf even, TSelf odd);

    /// <summary>a·b + c, rounded once where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>For vectors of doubles: as many floats or doubles as there are lanes.</summary>
    static abstract TSelf LoadWidened<TSource>(TSource* source) where TSource : unmanaged;

    /// <summary>
    /// For vectors of doubles: the parts of as many complex numbers, float or double, as there are lanes.
    /// </summary>
    static abstract (TSelf Real, TSelf Imaginary) LoadParts<TSource>(TSource* source) where TSource : unmanaged;

    void Store(T* destination);

    /// <summary>For vectors of doubles: stores the lanes as floats or doubles.</summary>
    void StoreNarrowed<TResult>(TResult* destination) where TResult : unmanaged;

    /// <summary>Exchanges each even lane with the next.</summary>
    TSelf SwapPairs();

    T Sum();
}

/// <summary>A loop over scalars, which may widen them to doubles.</summary>
internal interface IVectorLoop<T>
    where T : unmanaged
{
    void Run<TVector, TDoubles>()
        where TVector : struct, IVector<TVector, T>
        where TDoubles : struct, IVector<TDoubles, double>;
}

internal static class VectorLoop<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Runs a loop on the widest vectors that this process has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TLoop>(TLoop loop)
        where TLoop : struct, IVectorLoop<T>
    {
        if (Vector512.IsHardwareAccelerated)
            loop.Run<Bits512<T>, Bits512<double>>();
        else if (Avx2.IsSupported)
            loop.Run<Bits256<T>, Bits256<double>>();
        else
            loop.Run<Bits128<T>, Bits128<double>>();
    }
}
