using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>
/// The matrix from the powers of bins to mel bands. Each lane of a vector is a band, so a group of bands takes one
/// product for each bin that any of them has, and no sum across lanes.
/// </summary>
internal sealed unsafe class MelBank<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>So many frames share each load of weights, and hide the latency of an addition.</summary>
    public const int FramesAtOnce = 8;

    private readonly (int First, int End)[] binsOfGroups;
    private readonly AlignedMemory weights;
    private readonly int bins;
    private readonly bool sumsMagnitudes;

    /// <param name="frequencies">Those of the bins, in ascending order.</param>
    /// <param name="corners">Band k rises from corner k to corner k + 1, and falls to corner k + 2.</param>
    /// <param name="options">Checked options.</param>
    public MelBank(double[] frequencies, double[] corners, MelOptions options)
    {
        (bins, Bands, sumsMagnitudes) = (frequencies.Length, options.Bands, options.SumsMagnitudes);
        Pitch = (int)Integers.RoundUp(bins, Width);
        int BinsBelow(double hertz) => Array.BinarySearch(frequencies, hertz) is var bin && bin < 0 ? ~bin : bin;
        binsOfGroups = new (int, int)[Integers.CeilingDivide(Bands, Width)];
        for (int group = 0, band = 0; band < Bands; group++, band += Width)
            binsOfGroups[group] = (BinsBelow(corners[band]), BinsBelow(corners[Math.Min(band + Width, Bands) + 1]));

        weights = new(binsOfGroups.Sum(range => (long)range.End - range.First) * Width * sizeof(T));
        T* weight = (T*)weights.Start;
        foreach (var (group, (first, end)) in binsOfGroups.Index())
        {
            foreach (double hertz in frequencies.AsSpan(first..end))
            {
                for (int band = group * Width; band < (group + 1) * Width; band++)
                    *weight++ = T.CreateTruncating(band < Bands ? WeightOf(corners.AsSpan(band), hertz) : 0);
            }
        }

        double WeightOf(ReadOnlySpan<double> own, double hertz)
        {
            double rising = (hertz - own[0]) / (own[1] - own[0]), falling = (own[2] - hertz) / (own[2] - own[1]);
            return Math.Max(0, Math.Min(rising, falling)) * (options.HasUnitArea ? 2 / (own[2] - own[0]) : 1);
        }
    }

    public int Bands { get; }

    /// <summary>From the powers of one frame to those of the next, in the room.</summary>
    public int Pitch { get; }

    public long RoomScalars => FramesAtOnce * ((long)Pitch + BandPitch);

    private static int Width => Lanes<T>.Count;

    private int BandPitch => binsOfGroups.Length * Width;

    /// <summary>Writes the bands of up to <see cref="FramesAtOnce"/> frames, whose powers start the room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(T* room, int frames, T* result)
    {
        nint pitch = Pitch, bandPitch = BandPitch;
        T* weight = (T*)weights.Start, bands = room + FramesAtOnce * pitch, group = bands;
        Scalars.Clear(room + frames * pitch, (FramesAtOnce - frames) * pitch);
        for (int frame = 0; sumsMagnitudes && frame < frames; frame++)
            Elementwise<T>.Sqrt(room + frame * pitch, bins);
        foreach (var (first, end) in binsOfGroups)
        {
            SumGroup(room + first, end - first, weight, group);
            weight += (nint)(end - first) * Width;
            group += Width;
        }
        for (int frame = 0; frame < frames; frame++)
            Scalars.Copy(bands + frame * bandPitch, result + frame * Bands, Bands);
        GC.KeepAlive(weights);
    }

    /// <summary>In a method of its own, each frame's pointer keeps a register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SumGroup(T* first, nint count, T* weight, T* sums)
    {
        T* second = first + Pitch, third = second + Pitch, fourth = third + Pitch, fifth = fourth + Pitch;
        T* sixth = fifth + Pitch, seventh = sixth + Pitch, eighth = seventh + Pitch;
        Lanes<T> a = default, b = default, c = default, d = default;
        Lanes<T> e = default, f = default, g = default, h = default;
        for (nint bin = 0; bin < count; bin++, weight += Width)
        {
            var column = Lanes<T>.Load(weight);
            a = Lanes<T>.MultiplyAdd(column, Lanes<T>.Broadcast(first, bin), a);
            b = Lanes<T>.MultiplyAdd(column, Lanes<T>.Broadcast(second, bin), b);
            c = Lanes<T>.MultiplyAdd(column, Lanes<T>.Broadcast(third, bin), c);
            d = Lanes<T>.MultiplyAdd(column, Lanes<T>.Broadcast(fourth, bin), d);
            e = Lanes<T>.MultiplyAdd(column, Lanes<T>.Broadcast(fifth, bin), e);
            f = Lanes<T>.MultiplyAdd(column, Lanes<T>.Broadcast(sixth, bin), f);
            g = Lanes<T>.MultiplyAdd(column, Lanes<T>.Broadcast(seventh, bin), g);
            h = Lanes<T>.MultiplyAdd(column, Lanes<T>.Broadcast(eighth, bin), h);
        }
        nint pitch = BandPitch;
        a.Store(sums);
        b.Store(sums + pitch);
        c.Store(sums + 2 * pitch);
        d.Store(sums + 3 * pitch);
        e.Store(sums + 4 * pitch);
        f.Store(sums + 5 * pitch);
        g.Store(sums + 6 * pitch);
        h.Store(sums + 7 * pitch);
    }
}
