using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Jobs;

/// <summary>sums[i] = first[i] + second[i]. The sums may take the place of either.</summary>
internal readonly unsafe struct Addition<T>(T* first, T* second, T* sums, long count) : IVectorLoop<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TVector, TDoubles>()
        where TVector : struct, IVector<TVector, T>
        where TDoubles : struct, IVector<TDoubles, double>
    {
        T* a = first, b = second, sum = sums, end = sums + count;
        for (nint width = TVector.Count; sum + width <= end; a += width, b += width, sum += width)
            (TVector.Load(a) + TVector.Load(b)).Store(sum);
        while (sum < end)
            *sum++ = *a++ + *b++;
    }
}
