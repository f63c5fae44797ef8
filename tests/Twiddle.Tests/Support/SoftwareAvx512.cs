using System.Numerics;
using System.Reflection;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Twiddle.Tests;

/// <summary>
/// Stands in for the AVX-512 intrinsics, by Intel's descriptions of them, so that 512-bit code is tested on any x64 processor.
/// The back end has by then found the real method with the same name and arguments.
/// </summary>
internal static class SoftwareAvx512
{
    public static MethodInfo StandIn(MethodInfo method) => Avx512F.IsSupported || method.DeclaringType != typeof(Avx512F)
        ? method
        : typeof(SoftwareAvx512).GetMethod(method.Name)!.MakeGenericMethod(method.ReturnType.GenericTypeArguments);

    public static Vector512<T> FusedMultiplyAdd<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c) => typeof(T) == typeof(float)
        ? Vector512.FusedMultiplyAdd(a.AsSingle(), b.AsSingle(), c.AsSingle()).As<float, T>()
        : Vector512.FusedMultiplyAdd(a.AsDouble(), b.AsDouble(), c.AsDouble()).As<double, T>();

    public static Vector512<T> FusedMultiplySubtract<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c) => FusedMultiplyAdd(a, b, -c);

    public static Vector512<T> FusedMultiplyAddNegated<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c) => FusedMultiplyAdd(-a, b, c);

    public static Vector512<T> FusedMultiplyAddSubtract<T>(Vector512<T> a, Vector512<T> b, Vector512<T> c)
        where T : INumber<T> => FusedMultiplyAdd(a, b, Lanes(i => i % 2 == 0 ? -c[i] : c[i]));

    public static Vector512<T> DuplicateEvenIndexed<T>(Vector512<T> a) => Lanes(i => a[i & ~1]);

    public static Vector512<T> DuplicateOddIndexed<T>(Vector512<T> a) => Lanes(i => a[i | 1]);

    public static Vector512<T> UnpackLow<T>(Vector512<T> a, Vector512<T> b) => InBlocks<T>((block, i) => (i % 2 == 0 ? a : b)[block + i / 2]);

    public static Vector512<T> UnpackHigh<T>(Vector512<T> a, Vector512<T> b) => InBlocks<T>((block, i) => (i % 2 == 0 ? a : b)[block + (Vector128<T>.Count + i) / 2]);

    public static Vector512<T> Shuffle<T>(Vector512<T> a, Vector512<T> b, byte control) => typeof(T) == typeof(float)
        ? InBlocks<T>((block, i) => (i < 2 ? a : b)[block + ((control >> (2 * i)) & 3)])
        : InBlocks<T>((block, i) => (i == 0 ? a : b)[block + ((control >> (block + i)) & 1)]);

    public static Vector512<T> Permute2x64<T>(Vector512<T> a, byte control) => Shuffle(a, a, control);

    public static Vector512<T> Permute4x32<T>(Vector512<T> a, byte control) => Shuffle(a, a, control);

    public static Vector512<T> PermuteVar8x64x2<T>(Vector512<T> lower, Vector512<long> indices, Vector512<T> upper) =>
        Lanes(i => ((indices[i] & 8) == 0 ? lower : upper)[(int)indices[i] & 7]);

    public static Vector512<T> PermuteVar16x32x2<T>(Vector512<T> lower, Vector512<int> indices, Vector512<T> upper) =>
        Lanes(i => ((indices[i] & 16) == 0 ? lower : upper)[indices[i] & 15]);

    private static Vector512<T> InBlocks<T>(Func<int, int, T> lane) => Lanes(i => lane(i - i % Vector128<T>.Count, i % Vector128<T>.Count));

    private static Vector512<T> Lanes<T>(Func<int, T> lane)
    {
        var lanes = new T[Vector512<T>.Count];
        for (int i = 0; i < lanes.Length; i++)
            lanes[i] = lane(i);
        return Vector512.Create(lanes);
    }
}
