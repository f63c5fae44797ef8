using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Twiddle.Tests;

/// <summary>
/// Stands in for the AVX-512 intrinsics, by Intel's descriptions of them, so that 512-bit code is tested on any x64
/// processor. The back end has by then found the real method with the same name and arguments. Inlining these would
/// make each plan slow to compile.
/// </summary>
internal static class SoftwareAvx512
{
    public static MethodInfo StandIn(MethodInfo method) =>
        Avx512F.IsSupported || method.DeclaringType != typeof(Avx512F)
            ? method
            : typeof(SoftwareAvx512).GetMethod(method.Name)!.MakeGenericMethod(method.ReturnType.GenericTypeArguments);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> FusedMultiplyAdd<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c) =>
        typeof(T) == typeof(float)
            ? Vector512.FusedMultiplyAdd(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
            : Vector512.FusedMultiplyAdd(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> FusedMultiplySubtract<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c) =>
        FusedMultiplyAdd(a, b, -c);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> FusedMultiplyAddNegated<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c) =>
        FusedMultiplyAdd(-a, b, c);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> FusedMultiplyAddSubtract<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c)
    {
        var signs = typeof(T) == typeof(float)
            ? Vector512.Create(Vector128.Create(-1f, 1, -1, 1)).As<float, T>()
            : Vector512.Create(Vector128.Create(-1d, 1)).As<double, T>();
        return FusedMultiplyAdd(a, b, c * signs);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> DuplicateEvenIndexed<T>(Vector512<T> a) =>
        Shuffle(a, a, typeof(T) == typeof(float) ? (byte)0b10_10_00_00 : (byte)0);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> DuplicateOddIndexed<T>(Vector512<T> a) => Shuffle(a, a, 0b11_11_01_01);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> UnpackLow<T>(Vector512<T> a, Vector512<T> b) =>
        ByHalves(a, b, 0, (x, y, _) => Avx.UnpackLow(x, y), (x, y, _) => Avx.UnpackLow(x, y));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> UnpackHigh<T>(Vector512<T> a, Vector512<T> b) =>
        ByHalves(a, b, 0, (x, y, _) => Avx.UnpackHigh(x, y), (x, y, _) => Avx.UnpackHigh(x, y));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> Shuffle<T>(Vector512<T> a, Vector512<T> b, byte control) =>
        ByHalves(a, b, control, Avx.Shuffle, Avx.Shuffle);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> Permute2x64<T>(Vector512<T> a, byte control) => Shuffle(a, a, control);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> Permute4x32<T>(Vector512<T> a, byte control) => Shuffle(a, a, control);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> PermuteVar8x64x2<T>(Vector512<T> lower, Vector512<long> indices, Vector512<T> upper) =>
        Pick(lower, indices, upper);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> PermuteVar16x32x2<T>(Vector512<T> lower, Vector512<int> indices, Vector512<T> upper) =>
        Pick(lower, indices, upper);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Vector512<T> Shuffle4x128<T>(Vector512<T> a, Vector512<T> b, byte control)
    {
        long Source(int lane) => lane / 4 * 8 + (control >> (lane / 2 * 2) & 3) * 2L + lane % 2;
        long[] lanes = [.. Enumerable.Range(0, 8).Select(Source)];
        return Pick(a.AsInt64(), Vector512.Create(lanes), b.AsInt64()).As<long, T>();
    }

    /// <summary>
    /// These work within 128-bit blocks, as their AVX forms do. Floats share one control; doubles have a bit for each
    /// lane.
    /// </summary>
    private static Vector512<T> ByHalves<T>(
        Vector512<T> a, Vector512<T> b, byte control, Half<float> floats, Half<double> doubles)
    {
        Vector256<T> OfHalf(Vector256<T> x, Vector256<T> y, int controlOfDoubles) => typeof(T) == typeof(float)
            ? floats(x.AsSingle(), y.AsSingle(), control).As<float, T>()
            : doubles(x.AsDouble(), y.AsDouble(), (byte)controlOfDoubles).As<double, T>();
        var lower = OfHalf(a.GetLower(), b.GetLower(), control);
        var upper = OfHalf(a.GetUpper(), b.GetUpper(), control >> 4);
        return Vector512.Create(lower, upper);
    }

    private static Vector512<T> Pick<T, TIndex>(Vector512<T> lower, Vector512<TIndex> indices, Vector512<T> upper)
        where TIndex : INumber<TIndex>
    {
        var result = Vector512<T>.Zero;
        for (int lane = 0, count = Vector512<T>.Count; lane < count; lane++)
        {
            int index = int.CreateTruncating(indices[lane]);
            result = result.WithElement(lane, ((index & count) == 0 ? lower : upper)[index % count]);
        }
        return result;
    }

    private delegate Vector256<T> Half<T>(Vector256<T> a, Vector256<T> b, byte control);
}
