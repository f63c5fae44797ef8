using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Jobs;

/// <summary>
/// Convolution by its definition: output[i] = Σ taps[k]·source[i + offsets[k]]. Offsets and counts are in scalars.
/// Every output is rounded alike wherever it falls in a block, so the length of the blocks changes no bit.
/// </summary>
internal readonly unsafe struct TapSum<T>(
    T* taps, int* offsets, int tapCount, bool isComplex, T* source, T* output, int count)
    : IVectorLoop<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TVector, TDoubles>()
        where TVector : struct, IVector<TVector, T>
        where TDoubles : struct, IVector<TDoubles, double>
    {
        if (count < TVector.Count)
            Scalars();
        else if (isComplex)
            ComplexVectors<TVector>();
        else
            RealVectors<TVector>();
    }

    /// <summary>
    /// Eight sums at a time hide the latency of an addition. The last vectors overlap those before them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RealVectors<TVector>()
        where TVector : struct, IVector<TVector, T>
    {
        nint width = TVector.Count, done = 0, last = count - width, tapsEnd = tapCount;
        T* weights = taps;
        int* delays = offsets;
        for (; done + 8 * width <= count; done += 8 * width)
        {
            TVector a = default, b = default, c = default, d = default;
            TVector e = default, f = default, g = default, h = default;
            T* first = source + done;
            for (nint k = 0; k < tapsEnd; k++)
            {
                T* run = first + delays[k];
                var weight = TVector.Of(weights[k]);
                a = TVector.MultiplyAdd(weight, TVector.Load(run), a);
                b = TVector.MultiplyAdd(weight, TVector.Load(run + width), b);
                c = TVector.MultiplyAdd(weight, TVector.Load(run + 2 * width), c);
                d = TVector.MultiplyAdd(weight, TVector.Load(run + 3 * width), d);
                e = TVector.MultiplyAdd(weight, TVector.Load(run + 4 * width), e);
                f = TVector.MultiplyAdd(weight, TVector.Load(run + 5 * width), f);
                g = TVector.MultiplyAdd(weight, TVector.Load(run + 6 * width), g);
                h = TVector.MultiplyAdd(weight, TVector.Load(run + 7 * width), h);
            }
            T* to = output + done;
            a.Store(to);
            b.Store(to + width);
            c.Store(to + 2 * width);
            d.Store(to + 3 * width);
            e.Store(to + 4 * width);
            f.Store(to + 5 * width);
            g.Store(to + 6 * width);
            h.Store(to + 7 * width);
        }
        for (; done < count; done += 4 * width)
        {
            nint first = Math.Min(done, last), second = Math.Min(done + width, last);
            nint third = Math.Min(done + 2 * width, last), fourth = Math.Min(done + 3 * width, last);
            TVector a = default, b = default, c = default, d = default;
            for (nint k = 0; k < tapsEnd; k++)
            {
                T* run = source + delays[k];
                var weight = TVector.Of(weights[k]);
                a = TVector.MultiplyAdd(weight, TVector.Load(run + first), a);
                b = TVector.MultiplyAdd(weight, TVector.Load(run + second), b);
                c = TVector.MultiplyAdd(weight, TVector.Load(run + third), c);
                d = TVector.MultiplyAdd(weight, TVector.Load(run + fourth), d);
            }
            a.Store(output + first);
            b.Store(output + second);
            c.Store(output + third);
            d.Store(output + fourth);
        }
    }

    /// <summary>
    /// The taps' real and imaginary parts are summed apart, and the second sum is turned by i at the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComplexVectors<TVector>()
        where TVector : struct, IVector<TVector, T>
    {
        nint width = TVector.Count, last = count - width;
        for (nint done = 0; done < count; done += 3 * width)
        {
            nint first = Math.Min(done, last), second = Math.Min(done + width, last);
            nint third = Math.Min(done + 2 * width, last);
            TVector a = default, b = default, c = default, aTurned = default, bTurned = default, cTurned = default;
            for (nint k = 0; k < tapCount; k++)
            {
                T* run = source + offsets[k];
                TVector real = TVector.Of(taps[2 * k]), imaginary = TVector.Of(taps[2 * k + 1]);
                TVector x = TVector.Load(run + first), y = TVector.Load(run + second), z = TVector.Load(run + third);
                a = TVector.MultiplyAdd(real, x, a);
                b = TVector.MultiplyAdd(real, y, b);
                c = TVector.MultiplyAdd(real, z, c);
                aTurned = TVector.MultiplyAdd(imaginary, x, aTurned);
                bTurned = TVector.MultiplyAdd(imaginary, y, bTurned);
                cTurned = TVector.MultiplyAdd(imaginary, z, cTurned);
            }
            PlusITimes(a, aTurned).Store(output + first);
            PlusITimes(b, bTurned).Store(output + second);
            PlusITimes(c, cTurned).Store(output + third);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector PlusITimes<TVector>(TVector plain, TVector turned)
        where TVector : struct, IVector<TVector, T> =>
            TVector.Alternate(plain - turned.SwapPairs(), plain + turned.SwapPairs());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scalars()
    {
        for (int i = 0; i < count; i++)
        {
            if (!isComplex)
                output[i] = Dot(taps, step: 1, source + i);
            else if (i % 2 == 0)
                output[i] = Dot(taps, step: 2, source + i) - Dot(taps + 1, step: 2, source + i + 1);
            else
                output[i] = Dot(taps, step: 2, source + i) + Dot(taps + 1, step: 2, source + i - 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Dot(T* weights, nint step, T* samples)
    {
        var sum = T.Zero;
        for (nint k = 0; k < tapCount; k++)
            sum = T.MultiplyAddEstimate(weights[step * k], samples[offsets[k]], sum);
        return sum;
    }
}
