using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Jobs;

/// <summary>
/// Loops over runs of scalars, or of complex numbers as pairs of them. An entry's bits do not depend on its place.
/// </summary>
internal static unsafe class Elementwise<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static int Width => Lanes<T>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(T* terms, T* sums, nint count)
    {
        nint i = 0;
        for (; i + Width <= count; i += Width)
            (Lanes<T>.Load(sums + i) + Lanes<T>.Load(terms + i)).Store(sums + i);
        for (; i < count; i++)
            sums[i] += terms[i];
    }

    /// <summary>The squared magnitudes of some complex numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Power(T* bins, T* powers, nint count)
    {
        nint i = 0;
        for (; i + Width <= count; i += Width)
            Power(Lanes<T>.Load(bins + 2 * i), Lanes<T>.Load(bins + 2 * i + Width)).Store(powers + i);
        for (; i < count; i++)
            powers[i] = bins[2 * i] * bins[2 * i] + bins[2 * i + 1] * bins[2 * i + 1];
    }

    /// <summary>The squared magnitudes of the complex numbers in two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes<T> Power(Lanes<T> first, Lanes<T> second) =>
        Lanes<T>.EvenLanes(SumsOfPairs(first * first), SumsOfPairs(second * second));

    /// <summary>Each even lane plus the next, in both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes<T> SumsOfPairs(Lanes<T> values) => values + values.SwapPairs();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sqrt(T* values, nint count)
    {
        nint i = 0;
        for (; i + Width <= count; i += Width)
            Lanes<T>.Load(values + i).Sqrt().Store(values + i);
        for (; i < count; i++)
            values[i] = T.Sqrt(values[i]);
    }

    /// <summary>x·conj(y), for some complex numbers. The products may take the place of either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyConjugate(T* x, T* y, T* products, nint count)
    {
        nint i = 0;
        for (; i + Width <= 2 * count; i += Width)
            TimesConjugate(Lanes<T>.Load(x + i), Lanes<T>.Load(y + i)).Store(products + i);
        for (; i < 2 * count; i += 2)
            (products[i], products[i + 1]) = (x[i] * y[i] + x[i + 1] * y[i + 1], x[i + 1] * y[i] - x[i] * y[i + 1]);
    }

    /// <summary>With x = a + ib and y = c + id, it is (ac + bd) + i(bc - ad).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes<T> TimesConjugate(Lanes<T> x, Lanes<T> y)
    {
        var crossed = x * y.SwapPairs();
        return Lanes<T>.Alternate(SumsOfPairs(x * y), crossed - crossed.SwapPairs());
    }

    /// <summary>Replaces each value by factor·ln(value), or by a floor if that is higher.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Log(T* values, nint count, T factor, T floor)
    {
        Lanes<T> factors = Lanes<T>.Of(factor), floors = Lanes<T>.Of(floor);
        nint i = 0;
        for (; i + Width <= count; i += Width)
            Lanes<T>.Max(Lanes<T>.Load(values + i).Log() * factors, floors).Store(values + i);
        if (i == count)
            return;

        // The scalar logarithm rounds differently.
        T* last = stackalloc T[Width];
        Scalars.Copy(values + i, last, count - i);
        Log(last, Width, factor, floor);
        Scalars.Copy(last, values + i, count - i);
    }

    /// <summary>Raises the values that lie more than some range below the largest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeepRange(T* values, nint count, T range)
    {
        nint whole = count / Width * Width;
        var peaks = Lanes<T>.Of(T.NegativeInfinity);
        for (nint i = 0; i < whole; i += Width)
            peaks = Lanes<T>.Max(peaks, Lanes<T>.Load(values + i));
        T* lanes = stackalloc T[Width];
        peaks.Store(lanes);
        T peak = T.NegativeInfinity;
        for (nint i = 0; i < Width; i++)
            peak = T.Max(T.Max(peak, lanes[i]), whole + i < count ? values[whole + i] : peak);

        var floors = Lanes<T>.Of(peak - range);
        for (nint i = 0; i < whole; i += Width)
            Lanes<T>.Max(Lanes<T>.Load(values + i), floors).Store(values + i);
        for (nint i = whole; i < count; i++)
            values[i] = T.Max(values[i], peak - range);
    }
}
