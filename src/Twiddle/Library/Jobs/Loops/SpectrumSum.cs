using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Jobs;

/// <summary>A list of spectra, each <paramref name="Pitch"/> scalars after the one before.</summary>
internal readonly unsafe record struct SpectrumList<T>(nint Start, int Count, int Pitch)
    where T : unmanaged
{
    public T* this[long index] => (T*)Start + index * Pitch;
}

/// <summary>
/// Adds products of spectra to a sum, bin by bin: sums += Σ ring[newest - p]·factors[p] for p below some number of
/// terms, with the ring's index wrapping round. It is a convolution of two lists, for one place of the result.
/// </summary>
/// <param name="ring">The spectra that are taken backwards.</param>
/// <param name="newest">The first of them to take.</param>
/// <param name="factors">The first of the spectra that are taken forwards, at the ring's pitch.</param>
/// <param name="terms">The number of products.</param>
/// <param name="sums">The spectrum to add to.</param>
/// <param name="from">The first scalar to do, a multiple of <see cref="Run"/>.</param>
/// <param name="to">The scalar before which to stop, another such multiple.</param>
internal readonly unsafe struct SpectrumSum<T>(
    SpectrumList<T> ring, int newest, T* factors, int terms, T* sums, int from, int to)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The scalars in two of the widest vectors, which are done together.</summary>
    public static int Run => 2 * Target.CacheLineBytes / sizeof(T);

    /// <summary>
    /// A pitch for spectra of some bins. They never fill their last run exactly, so strides are seldom powers of two.
    /// </summary>
    public static int PitchFor(int bins) => (int)Integers.RoundUp(2L * bins + 1, Run);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add()
    {
        nint width = Lanes<T>.Count, pitch = ring.Pitch, lap = ring.Count * pitch;
        T* ringStart = ring[0], first = ring[newest];
        for (nint bin = from; bin < to; bin += 2 * width)
        {
            // With x = a + ib and h = c + id, the straight sums hold (ac, bd), and the crossed ones (ad, bc).
            Lanes<T> straight = default, crossed = default, nextStraight = default, nextCrossed = default;
            T* x = first + bin, h = factors + bin;
            for (int left = terms; left > 0; left--)
            {
                Lanes<T> value = Lanes<T>.Load(x), nextValue = Lanes<T>.Load(x + width);
                Lanes<T> factor = Lanes<T>.Load(h), nextFactor = Lanes<T>.Load(h + width);
                straight = Lanes<T>.MultiplyAdd(value, factor, straight);
                crossed = Lanes<T>.MultiplyAdd(value, factor.SwapPairs(), crossed);
                nextStraight = Lanes<T>.MultiplyAdd(nextValue, nextFactor, nextStraight);
                nextCrossed = Lanes<T>.MultiplyAdd(nextValue, nextFactor.SwapPairs(), nextCrossed);
                h += pitch;
                x -= pitch;
                if (x < ringStart)
                    x += lap;
            }
            Finish(straight, crossed, sums + bin);
            Finish(nextStraight, nextCrossed, sums + bin + width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(Lanes<T> straight, Lanes<T> crossed, T* sum)
    {
        var products = Lanes<T>.Alternate(straight - straight.SwapPairs(), crossed + crossed.SwapPairs());
        (Lanes<T>.Load(sum) + products).Store(sum);
    }
}
