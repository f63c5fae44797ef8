using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Convolutions;

namespace Twiddle.Signals;

/// <summary>Takes a signal in blocks of any size, and hands on the scaled spectrum of each windowed segment once it is complete.</summary>
internal sealed class SegmentSpectra<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Segmentation segmentation;
    private readonly Detrend detrend;
    private readonly Action<ReadOnlySpan<T>> receive;
    private readonly ScalarTransform<T> transform;
    private readonly T[] weights, segment, windowed, bins;
    private int filled;

    public SegmentSpectra(Segmentation segmentation, Detrend detrend, Action<ReadOnlySpan<T>> receive)
    {
        (this.segmentation, this.detrend, this.receive) = (segmentation, detrend, receive);
        transform = new([segmentation.FftLength], segmentation.IsComplex);
        weights = new T[segmentation.Length * segmentation.Parts];
        for (int i = 0; i < weights.Length; i++)
            weights[i] = T.CreateTruncating(segmentation.Weights[i / segmentation.Parts] / segmentation.Gain);
        (segment, windowed, bins) = (new T[weights.Length], new T[transform.SampleScalars], new T[transform.BinScalars]);
    }

    public void Add(ReadOnlySpan<T> samples)
    {
        while (!samples.IsEmpty)
        {
            int count = Math.Min(samples.Length, segment.Length - filled);
            samples[..count].CopyTo(segment.AsSpan(filled));
            samples = samples[count..];
            if ((filled += count) < segment.Length)
                return;

            for (int part = 0; detrend != Detrend.None && part < segmentation.Parts; part++)
                RemoveTrend(part);
            Pointwise.Multiply<T>(detrend == Detrend.None ? segment : windowed.AsSpan(0, segment.Length), weights, windowed);
            transform.Forward(windowed, bins);
            receive(bins);
            filled -= segmentation.Hop * segmentation.Parts;
            segment.AsSpan(^filled).CopyTo(segment);
        }
    }

    // Least squares. With time counted from the middle of the segment, the mean and the slope are independent.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveTrend(int part)
    {
        int n = segmentation.Length, step = segmentation.Parts;
        double middle = (n - 1) / 2.0, sum = 0, moment = 0;
        for (int i = 0; i < n; i++)
        {
            double value = double.CreateTruncating(segment[i * step + part]);
            sum += value;
            moment += value * (i - middle);
        }
        double mean = sum / n, slope = detrend == Detrend.Linear && n > 1 ? 12 * moment / (n * ((double)n * n - 1)) : 0;
        for (int i = 0; i < n; i++)
            windowed[i * step + part] = T.CreateTruncating(double.CreateTruncating(segment[i * step + part]) - mean - slope * (i - middle));
    }
}
