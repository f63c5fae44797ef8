using System.Numerics;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>
/// The checked way into <see cref="Stft"/>, in one precision. A sample is a <typeparamref name="T"/> or a
/// <typeparamref name="TBin"/>.
/// </summary>
internal static unsafe class ShortTime<T, TBin> where T : unmanaged, IFloatingPointIeee754<T> where TBin : unmanaged
{
    public static (int Segments, int Bins) ShapeOf(
        int samples, bool isComplex, StftOptions options, string name = "samples")
    {
        var cut = SegmentWeights<T>.Forward(options, options.Scaling, isComplex).Cut;
        return (cut.CountSegments(samples, cut.Bins, name), cut.Bins);
    }

    public static ShortTimeSpectrum<TBin> Forward<TSample>(ReadOnlySpan<TSample> samples, StftOptions options)
        where TSample : unmanaged
    {
        var cut = SegmentWeights<T>.Forward(options, options.Scaling, typeof(TSample) == typeof(TBin)).Cut;
        double[] times = new double[cut.CountSegments(samples.Length, cut.Bins)];
        for (int segment = 0; segment < times.Length; segment++)
            times[segment] = cut.TimeOf(segment);
        var bins = new TBin[times.Length, cut.Bins];
        Forward(samples, Scalars.Flat(bins), options);
        return new(times, cut.Frequencies(), bins);
    }

    public static T[,] Power(ReadOnlySpan<T> samples, StftOptions options)
    {
        var (segments, bins) = ShapeOf(samples.Length, isComplex: false, options);
        var powers = new T[segments, bins];
        Forward(samples, Scalars.Flat(powers), options);
        return powers;
    }

    /// <summary>A destination of reals gets the powers of the bins.</summary>
    public static void Forward<TSample, TResult>(
        ReadOnlySpan<TSample> samples, Span<TResult> destination, StftOptions options)
        where TSample : unmanaged
        where TResult : unmanaged
    {
        var weights = SegmentWeights<T>.Forward(options, options.Scaling, typeof(TSample) == typeof(TBin));
        new SpectrogramRows<T>(weights, bank: null).Write(samples, destination, options.Threads);
    }

    public static TSample[] Inverse<TSample>(TBin[,] bins, int length, StftOptions options) where TSample : unmanaged
    {
        ArgumentNullException.ThrowIfNull(bins);
        var cut = SegmentWeights<T>.Forward(options, options.Scaling, typeof(TSample) == typeof(TBin)).Cut;
        if (bins.GetLength(0) == 0 || bins.GetLength(1) != cut.Bins)
        {
            throw new ArgumentException(
                $"These options need one or more segments of {cut.Bins} bins, not {bins.GetLength(0)} of "
                + $"{bins.GetLength(1)}.",
                nameof(bins));
        }
        RequireCovered(length, bins.GetLength(0), cut, nameof(length));
        var result = GC.AllocateUninitializedArray<TSample>(length);
        Inverse<TSample>(Scalars.Flat(bins), result, options);
        return result;
    }

    public static void Inverse<TSample>(ReadOnlySpan<TBin> bins, Span<TSample> destination, StftOptions options)
        where TSample : unmanaged
    {
        var weights = SegmentWeights<T>.Inverse(options, typeof(TSample) == typeof(TBin));
        var cut = weights.Cut;
        if (bins.IsEmpty || bins.Length % cut.Bins != 0)
            throw new ArgumentException(
                $"These options need one or more whole segments of {cut.Bins} bins, not {bins.Length} bins.",
                nameof(bins));
        int segments = bins.Length / cut.Bins;
        RequireCovered(destination.Length, segments, cut, nameof(destination));
        Scalars.RequireApart(bins, destination, nameof(destination));
        fixed (TBin* spectra = bins)
        fixed (TSample* signal = destination)
            new OverlapAdd<T>(new(weights), (T*)spectra, segments, (T*)signal, destination.Length).Run(options.Threads);
    }

    private static void RequireCovered(int length, int segments, Segmentation cut, string name)
    {
        // Only scipy's last segment is sure to reach past the signal by all of its padding.
        int padding = cut.Convention == StftConvention.Scipy ? 2 * cut.Lead : cut.Lead;
        long covered = (segments - 1L) * cut.Hop + cut.Length - padding;
        if (length < 1 || length > covered)
            throw new ArgumentOutOfRangeException(
                name, $"The length must be from 1 to {covered}, the samples that the segments cover.");
    }
}
