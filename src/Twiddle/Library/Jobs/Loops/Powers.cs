using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Jobs;

/// <summary>
/// Adds the squared magnitude of each bin to its sum, or keeps the larger of the two. The squares are taken in double,
/// where those of floats neither overflow nor vanish. The count is a multiple of the widest vector.
/// </summary>
internal readonly unsafe struct Powers<T>(T* bins, double* sums, int count, bool keepsLarger) : IVectorLoop<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TVector, TDoubles>()
        where TVector : struct, IVector<TVector, T>
        where TDoubles : struct, IVector<TDoubles, double>
    {
        T* bin = bins;
        double* sum = sums, end = sums + count;
        if (keepsLarger)
        {
            for (; sum < end; sum += TDoubles.Count, bin += 2 * TDoubles.Count)
                TDoubles.Max(PlusPowers<TDoubles>(default, bin), TDoubles.Load(sum)).Store(sum);
            return;
        }
        for (; sum < end; sum += TDoubles.Count, bin += 2 * TDoubles.Count)
            PlusPowers(TDoubles.Load(sum), bin).Store(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TDoubles PlusPowers<TDoubles>(TDoubles sum, T* bin)
        where TDoubles : struct, IVector<TDoubles, double>
    {
        var (real, imaginary) = TDoubles.LoadParts(bin);
        return TDoubles.MultiplyAdd(real, real, TDoubles.MultiplyAdd(imaginary, imaginary, sum));
    }
}

/// <summary>
/// As <see cref="Powers{T}"/>, for bins whose real and imaginary parts lie in alternate cache lines.
/// </summary>
internal readonly unsafe struct PowersOfLines<T>(T* bins, double* sums, int count) : IVectorLoop<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static int Line => Target.CacheLineBytes / sizeof(T);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TVector, TDoubles>()
        where TVector : struct, IVector<TVector, T>
        where TDoubles : struct, IVector<TDoubles, double>
    {
        T* bin = bins;
        for (double* sum = sums, end = sums + count; sum < end; sum += Line, bin += 2 * Line)
        {
            for (int i = 0; i < Line; i += TDoubles.Count)
            {
                TDoubles real = TDoubles.LoadWidened(bin + i), imaginary = TDoubles.LoadWidened(bin + Line + i);
                var withImaginary = TDoubles.MultiplyAdd(imaginary, imaginary, TDoubles.Load(sum + i));
                TDoubles.MultiplyAdd(real, real, withImaginary).Store(sum + i);
            }
        }
    }
}

/// <summary>
/// As <see cref="Powers{T}"/>, for conj(x)·y. The real and the imaginary parts have sums of their own.
/// </summary>
internal readonly unsafe struct CrossPowers<T>(T* x, T* y, double* realSums, double* imaginarySums, int count)
    : IVectorLoop<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TVector, TDoubles>()
        where TVector : struct, IVector<TVector, T>
        where TDoubles : struct, IVector<TDoubles, double>
    {
        for (nint i = 0, width = TDoubles.Count; i < count; i += width)
        {
            var (a, b) = TDoubles.LoadParts(x + 2 * i);
            var (c, d) = TDoubles.LoadParts(y + 2 * i);
            TDoubles.MultiplyAdd(a, c, TDoubles.MultiplyAdd(b, d, TDoubles.Load(realSums + i))).Store(realSums + i);
            (TDoubles.Load(imaginarySums + i) + (a * d - b * c)).Store(imaginarySums + i);
        }
    }
}
