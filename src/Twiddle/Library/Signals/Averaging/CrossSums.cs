using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>
/// A row has the real parts of conj(X)·Y, and then their imaginary parts. For coherence, |X|² and |Y|² follow.
/// </summary>
internal readonly unsafe struct CrossSums<T> : ISegmentSums<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SegmentTransform<T> transform;
    private readonly bool isCoherence;
    private readonly long xOffset, yOffset;
    private readonly int bins;

    public CrossSums(SegmentWeights<T> weights, Detrend detrend, bool isCoherence)
    {
        transform = new(weights, detrend);
        this.isCoherence = isCoherence;
        bins = transform.PaddedBins;
        Width = checked(bins * (isCoherence ? 4 : 2));
        BufferLayout room = default;
        room.Add<T>(transform.SegmentScalars);
        xOffset = room.Add<T>(2L * bins);
        yOffset = room.Add<T>(2L * bins);
        RoomBytes = room.Bytes;
    }

    public int Width { get; }

    public long RoomBytes { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(T* x, T* y, long number, byte* room, double* row)
    {
        T* xBins = (T*)(room + xOffset), yBins = (T*)(room + yOffset);
        transform.Run(x, detrended: (T*)room, xBins);
        transform.Run(y, detrended: (T*)room, yBins);
        VectorLoop<T>.Run(new CrossPowers<T>(xBins, yBins, row, row + bins, bins));
        if (!isCoherence)
            return;
        VectorLoop<T>.Run(new Powers<T>(xBins, row + 2L * bins, bins, keepsLarger: false));
        VectorLoop<T>.Run(new Powers<T>(yBins, row + 3L * bins, bins, keepsLarger: false));
    }

    public void AddHeldBack(long segments, byte* room, double* row)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteResult(double* averages, double* result)
    {
        var cut = transform.Cut;
        for (long bin = 0; bin < cut.Bins; bin++)
        {
            double real = averages[bin], imaginary = averages[bins + bin];
            if (isCoherence)
            {
                // In this order nothing is squared that already is a square.
                double cross = double.Hypot(real, imaginary);
                result[bin] = cross / averages[2L * bins + bin] * (cross / averages[3L * bins + bin]);
                continue;
            }
            result[2 * bin] = cut.SidesOf((int)bin) * real;
            result[2 * bin + 1] = cut.SidesOf((int)bin) * imaginary;
        }
    }
}
