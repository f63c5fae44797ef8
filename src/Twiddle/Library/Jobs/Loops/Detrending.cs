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
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private nint Scalars => (nint)length * parts;

    /// <summary>With time counted from the middle, the mean and the slope are independent.</summary>
    private double Middle => (length - 1) / 2.0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        var (evenMean, oddMean) = Means();
        if (isLinear && length > 1)
            RemoveLine(evenMean, oddMean);
        else
            RemoveMean(evenMean, oddMean);
    }

    /// <summary>What the even scalars lose, and what the odd ones do. For real samples these are the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Even, double Odd) Means()
    {
        Lanes<double> a = default, b = default, c = default, d = default;
        nint i = 0, width = Lanes<double>.Count, scalars = Scalars;
        for (T* run = source; i + 4 * width <= scalars; i += 4 * width, run += 4 * width)
        {
            a += Lanes<double>.LoadWidened(run);
            b += Lanes<double>.LoadWidened(run + width);
            c += Lanes<double>.LoadWidened(run + 2 * width);
            d += Lanes<double>.LoadWidened(run + 3 * width);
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
    private void RemoveMean(double evenMean, double oddMean)
    {
        T evenHigh = T.CreateTruncating(evenMean);
        T evenLow = T.CreateTruncating(evenMean - double.CreateTruncating(evenHigh));
        T oddHigh = T.CreateTruncating(oddMean);
        T oddLow = T.CreateTruncating(oddMean - double.CreateTruncating(oddHigh));
        var high = Lanes<T>.Alternate(Lanes<T>.Of(evenHigh), Lanes<T>.Of(oddHigh));
        var low = Lanes<T>.Alternate(Lanes<T>.Of(evenLow), Lanes<T>.Of(oddLow));
        nint i = 0, scalars = Scalars;
        nint width = Lanes<T>.Count, step = 2 * width;
        for (T* from = source, to = result; i + step <= scalars; i += step, from += step, to += step)
        {
            (Lanes<T>.Load(from) - high - low).Store(to);
            (Lanes<T>.Load(from + width) - high - low).Store(to + width);
        }
        for (; i < scalars; i++)
            result[i] = i % 2 == 0 ? source[i] - evenHigh - evenLow : source[i] - oddHigh - oddLow;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveLine(double evenMean, double oddMean)
    {
        nint width = Lanes<double>.Count, whole = Scalars / width * width;
        double* firstTimes = stackalloc double[Target.CacheLineBytes / sizeof(double)];
        for (int lane = 0; lane < width; lane++)
            firstTimes[lane] = TimeOf(lane);
        Lanes<double> mean = Lanes<double>.Alternate(Lanes<double>.Of(evenMean), Lanes<double>.Of(oddMean));
        Lanes<double> step = Lanes<double>.Of(width / parts);

        Lanes<double> moments = default, time = Lanes<double>.Load(firstTimes);
        for (nint i = 0; i < whole; i += width, time += step)
            moments = Lanes<double>.MultiplyAdd(Lanes<double>.LoadWidened(source + i) - mean, time, moments);
        var (even, odd) = SumsOfLanes(moments);
        for (nint i = whole; i < Scalars; i++)
        {
            double rest = double.CreateTruncating(source[i]) - (IsImaginary(i) ? oddMean : evenMean);
            (IsImaginary(i) ? ref odd : ref even) += rest * TimeOf(i);
        }

        double sumOfSquaredTimes = length * ((double)length * length - 1) / 12;
        double evenSlope = even / sumOfSquaredTimes, oddSlope = (parts == 1 ? even : odd) / sumOfSquaredTimes;
        var slope = Lanes<double>.Alternate(Lanes<double>.Of(evenSlope), Lanes<double>.Of(oddSlope));
        time = Lanes<double>.Load(firstTimes);
        for (nint i = 0; i < whole; i += width, time += step)
            (Lanes<double>.LoadWidened(source + i) - mean - slope * time).StoreNarrowed(result + i);
        for (nint i = whole; i < Scalars; i++)
        {
            double rest = double.CreateTruncating(source[i]) - (IsImaginary(i) ? oddMean : evenMean);
            result[i] = T.CreateTruncating(rest - (IsImaginary(i) ? oddSlope : evenSlope) * TimeOf(i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Real, double Imaginary) SumsOfLanes(Lanes<double> sums) =>
        parts == 1
            ? (sums.Sum(), 0)
            : (Lanes<double>.Alternate(sums, default).Sum(), Lanes<double>.Alternate(default, sums).Sum());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsImaginary(nint scalar) => parts == 2 && scalar % 2 == 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double TimeOf(nint scalar) => scalar / parts - Middle;
}
