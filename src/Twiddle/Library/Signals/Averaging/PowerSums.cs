using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>|X|², one segment at a time. A row has the sum for each bin, or the largest.</summary>
internal readonly unsafe struct PowerSums<T> : ISegmentSums<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SegmentTransform<T> transform;
    private readonly bool keepsLarger;
    private readonly long binsOffset;

    public PowerSums(SegmentWeights<T> weights, WelchOptions options, bool isStream)
    {
        transform = new(weights, options.Detrend, isStream);
        keepsLarger = options.Averaging == Averaging.Maximum;
        Width = transform.PaddedBins;
        BufferLayout room = default;
        room.Add<T>(transform.SegmentScalars);
        binsOffset = room.Add<T>(2L * Width);
        RoomBytes = room.Bytes;
    }

    public int Width { get; }

    public long RoomBytes { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(T* x, T* y, long number, byte* room, double* row)
    {
        T* bins = (T*)(room + binsOffset);
        transform.Run(x, detrended: (T*)room, bins);
        VectorLoop<T>.Run(new Powers<T>(bins, row, Width, keepsLarger));
    }

    public void AddHeldBack(long segments, byte* room, double* row)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteResult(double* averages, double* result)
    {
        var cut = transform.Cut;
        for (int bin = 0; bin < cut.Bins; bin++)
            result[bin] = cut.SidesOf(bin) * averages[bin];
    }
}
