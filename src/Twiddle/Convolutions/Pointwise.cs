using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twiddle.Convolutions;

/// <summary>The loops that stand between transforms. A complex number is two scalars.</summary>
internal static class Pointwise
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply<T>(ReadOnlySpan<T> a, ReadOnlySpan<T> b, Span<T> product) where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<Vector<T>> left = MemoryMarshal.Cast<T, Vector<T>>(a), right = MemoryMarshal.Cast<T, Vector<T>>(b);
        var vectors = MemoryMarshal.Cast<T, Vector<T>>(product[..a.Length]);
        for (int i = 0; i < left.Length; i++)
            vectors[i] = left[i] * right[i];
        for (int i = left.Length * Vector<T>.Count; i < a.Length; i++)
            product[i] = a[i] * b[i];
    }

    /// <summary>Multiplies each complex value by its factor, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyComplex<T>(Span<T> values, ReadOnlySpan<T> factors) where T : unmanaged, INumberBase<T>
    {
        var pairs = MemoryMarshal.Cast<T, ComplexPair<T>>(values);
        var others = MemoryMarshal.Cast<T, ComplexPair<T>>(factors)[..pairs.Length];
        for (int i = 0; i < pairs.Length; i++)
        {
            ComplexPair<T> a = pairs[i], b = others[i];
            pairs[i] = new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);
        }
    }

    /// <summary>Adds the squared magnitude of each complex bin to its sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddPower<T>(ReadOnlySpan<T> bins, Span<double> sums) where T : unmanaged, INumberBase<T>
    {
        var pairs = MemoryMarshal.Cast<T, ComplexPair<T>>(bins)[..sums.Length];
        for (int i = 0; i < sums.Length; i++)
        {
            double real = double.CreateTruncating(pairs[i].Real), imaginary = double.CreateTruncating(pairs[i].Imaginary);
            sums[i] += real * real + imaginary * imaginary;
        }
    }
}
