using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Jobs;

/// <summary>
/// Takes the mean off some samples, or their least-squares line. Both are found in double, and a result is rounded only
/// once it is small, so a large offset does not bury a small signal.
/// </summary>
/// <param name="source">The samples.</param>
/// <param name="result">Where the rest goes.</param>
/// <param name="length">The number of samples.</param>
/// <param name="parts">The scalars in one: 2 if they are complex.</param>
/// <param name="isLinear">Whether to take off the slope too.</param>
internal readonly unsafe struct Detrending<T>(T* source, T* result, int length, int parts, bool isLinear)
    : IVectorLoop<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private nint Scalars => (nint)length * parts;

    /// <summary>With time counted from the middle, the mean and the slope are independent.</summary>
    private double Middle => (length - 1) / 2.0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TVector, TDoubles>()
        where TVector : struct, IVector<TVector, T>
        where TDoubles : struct, IVector<TDoubles, double>
    {
        var (evenMean, oddMean) = Means<TDoubles>();
        if (isLinear && length > 1)
            RemoveLine<TDoubles>(evenMean, oddMean);
        else
            RemoveMean<TVector>(evenMean, oddMean);
    }

    /// <summary>What the even scalars lose, and what the odd ones do. For real samples these are the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Even, double Odd) Means<TDoubles>()
        where TDoubles : struct, IVector<TDoubles, double>
    {
        TDoubles a = default, b = default, c = default, d = default;
        nint i = 0, width = TDoubles.Count, scalars = Scalars;
        for (T* run = source; i + 4 * width <= scalars; i += 4 * width, run += 4 * width)
        {
            a += TDoubles.LoadWidened(run);
            b += TDoubles.LoadWidened(run + width);
            c += TDoubles.LoadWidened(run + 2 * width);
            d += TDoubles.LoadWidened(run + 3 * width);
        }
        var (even, odd) = SumsOfLanes((a + b) + (c + d));
        for (; i < scalars; i++)
            (IsImaginary(i) ? ref odd : ref even) += double.CreateTruncating(source[i]);
        return (even / length, (parts == 1 ? even : odd) / length);
    }

    /// <summary>
    /// The mean comes off in two steps, its nearest scalar and what that leaves. The first is exact where it cancels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveMean<TVector>(double evenMean, double oddMean)
        where TVector : struct, IVector<TVector, T>
    {
        T evenHigh = T.CreateTruncating(evenMean);
        T evenLow = T.CreateTruncating(evenMean - double.CreateTruncating(evenHigh));
        T oddHigh = T.CreateTruncating(oddMean);
        T oddLow = T.CreateTruncating(oddMean - double.CreateTruncating(oddHigh));
        var high = TVector.Alternate(TVector.Of(evenHigh), TVector.Of(oddHigh));
        var low = TVector.Alternate(TVector.Of(evenLow), TVector.Of(oddLow));
        nint i = 0, scalars = Scalars;
        nint width = TVector.Count, step = 2 * width;
        for (T* from = source, to = result; i + step <= scalars; i += step, from += step, to += step)
        {
            (TVector.Load(from) - high - low).Store(to);
            (TVector.Load(from + width) - high - low).Store(to + width);
        }
        for (; i < scalars; i++)
            result[i] = i % 2 == 0 ? source[i] - evenHigh - evenLow : source[i] - oddHigh - oddLow;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveLine<TDoubles>(double evenMean, double oddMean)
        where TDoubles : struct, IVector<TDoubles, double>
    {
        nint width = TDoubles.Count, whole = Scalars / width * width;
        double* firstTimes = stackalloc double[Target.CacheLineBytes / sizeof(double)];
        for (int lane = 0; lane < width; lane++)
            firstTimes[lane] = TimeOf(lane);
        TDoubles mean = TDoubles.Alternate(TDoubles.Of(evenMean), TDoubles.Of(oddMean));
        TDoubles step = TDoubles.Of(width / parts);

        TDoubles moments = default, time = TDoubles.Load(firstTimes);
        for (nint i = 0; i < whole; i += width, time += step)
            moments = TDoubles.MultiplyAdd(TDoubles.LoadWidened(source + i) - mean, time, moments);
        var (even, odd) = SumsOfLanes(moments);
        for (nint i = whole; i < Scalars; i++)
        {
            double rest = double.CreateTruncating(source[i]) - (IsImaginary(i) ? oddMean : evenMean);
            (IsImaginary(i) ? ref odd : ref even) += rest * TimeOf(i);
        }

        double sumOfSquaredTimes = length * ((double)length * length - 1) / 12;
        double evenSlope = even / sumOfSquaredTimes, oddSlope = (parts == 1 ? even : odd) / sumOfSquaredTimes;
        var slope = TDoubles.Alternate(TDoubles.Of(evenSlope), TDoubles.Of(oddSlope));
        time = TDoubles.Load(firstTimes);
        for (nint i = 0; i < whole; i += width, time += step)
            (TDoubles.LoadWidened(source + i) - mean - slope * time).StoreNarrowed(result + i);
        for (nint i = whole; i < Scalars; i++)
        {
            double rest = double.CreateTruncating(source[i]) - (IsImaginary(i) ? oddMean : evenMean);
            result[i] = T.CreateTruncating(rest - (IsImaginary(i) ? oddSlope : evenSlope) * TimeOf(i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Real, double Imaginary) SumsOfLanes<TDoubles>(TDoubles sums)
        where TDoubles : struct, IVector<TDoubles, double> =>
        parts == 1
            ? (sums.Sum(), 0)
            : (TDoubles.Alternate(sums, default).Sum(), TDoubles.Alternate(default, sums).Sum());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsImaginary(nint scalar) => parts == 2 && scalar % 2 == 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TimeOf(nint scalar) => scalar / parts - Middle;
}
