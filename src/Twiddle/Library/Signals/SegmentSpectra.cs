using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Signals;

/// <summary>
/// Takes a signal in blocks of any size, and hands on the scaled spectrum of each windowed segment once it is complete.
/// </summary>
internal sealed unsafe class SegmentSpectra<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SegmentTransform<T> transform;
    private readonly SegmentCutter<T> cutter;
    private readonly Action<ReadOnlySpan<T>> receive;
    private readonly AlignedMemory detrended, bins;

    public SegmentSpectra(Segmentation cut, Detrend detrend, Action<ReadOnlySpan<T>> receive)
    {
        this.receive = receive;
        transform = new(new(cut), detrend);
        cutter = new(cut, Transform);
        detrended = new((long)transform.SegmentScalars * sizeof(T));
        bins = new(2L * cut.Bins * sizeof(T));
    }

    public void Add(ReadOnlySpan<T> samples) => cutter.Add(samples);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(T* segment)
    {
        transform.Run(segment, (T*)detrended.Start, (T*)bins.Start);
        receive(new(bins.Start, 2 * transform.Cut.Bins));
        GC.KeepAlive(this);
    }
}
