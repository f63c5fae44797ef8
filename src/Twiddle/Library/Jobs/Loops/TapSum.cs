using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Jobs;

/// <summary>
/// Convolution by its definition: output[i] = Σ taps[k]·source[i + offsets[k]]. Offsets and counts are in scalars.
/// Every output is rounded alike wherever it falls in a block, so the length of the blocks changes no bit.
/// </summary>
internal readonly unsafe struct TapSum<T>(
    T* taps, int* offsets, int tapCount, bool isComplex, T* source, T* output, int count)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        if (count < Lanes<T>.Count)
            Scalars();
        else if (isComplex)
            ComplexVectors();
        else
            RealVectors();
    }

    /// <summary>
    /// Eight sums at a time hide the latency of an addition. The last vectors overlap those before them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RealVectors()
    {
        nint width = Lanes<T>.Count, done = 0, last = count - width, tapsEnd = tapCount;
        T* weights = taps;
        int* delays = offsets;
        for (; done + 8 * width <= count; done += 8 * width)
        {
            Lanes<T> a = default, b = default, c = default, d = default;
            Lanes<T> e = default, f = default, g = default, h = default;
            T* first = source + done;
            for (nint k = 0; k < tapsEnd; k++)
            {
                T* run = first + delays[k];
                var weight = Lanes<T>.Broadcast(weights, k);
                a = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run), a);
                b = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run + width), b);
                c = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run + 2 * width), c);
                d = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run + 3 * width), d);
                e = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run + 4 * width), e);
                f = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run + 5 * width), f);
                g = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run + 6 * width), g);
                h = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run + 7 * width), h);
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
            Lanes<T> a = default, b = default, c = default, d = default;
            for (nint k = 0; k < tapsEnd; k++)
            {
                T* run = source + delays[k];
                var weight = Lanes<T>.Broadcast(weights, k);
                a = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run + first), a);
                b = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run + second), b);
                c = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run + third), c);
                d = Lanes<T>.MultiplyAdd(weight, Lanes<T>.Load(run + fourth), d);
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
    private void ComplexVectors()
    {
        nint width = Lanes<T>.Count, last = count - width;
        for (nint done = 0; done < count; done += 3 * width)
        {
            nint first = Math.Min(done, last), second = Math.Min(done + width, last);
            nint third = Math.Min(done + 2 * width, last);
            Lanes<T> a = default, b = default, c = default, aTurned = default, bTurned = default, cTurned = default;
            for (nint k = 0; k < tapCount; k++)
            {
                T* run = source + offsets[k];
                Lanes<T> real = Lanes<T>.Of(taps[2 * k]), imaginary = Lanes<T>.Of(taps[2 * k + 1]);
                Lanes<T> x = Lanes<T>.Load(run + first), y = Lanes<T>.Load(run + second);
                var z = Lanes<T>.Load(run + third);
                a = Lanes<T>.MultiplyAdd(real, x, a);
                b = Lanes<T>.MultiplyAdd(real, y, b);
                c = Lanes<T>.MultiplyAdd(real, z, c);
                aTurned = Lanes<T>.MultiplyAdd(imaginary, x, aTurned);
                bTurned = Lanes<T>.MultiplyAdd(imaginary, y, bTurned);
                cTurned = Lanes<T>.MultiplyAdd(imaginary, z, cTurned);
            }
            PlusITimes(a, aTurned).Store(output + first);
            PlusITimes(b, bTurned).Store(output + second);
            PlusITimes(c, cTurned).Store(output + third);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes<T> PlusITimes(Lanes<T> plain, Lanes<T> turned) =>
        Lanes<T>.Alternate(plain - turned.SwapPairs(), plain + turned.SwapPairs());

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
