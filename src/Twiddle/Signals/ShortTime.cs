using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Convolutions;

namespace Twiddle.Signals;

/// <summary>The work of <see cref="Stft"/> for one precision. A sample is a <typeparamref name="T"/> or a <typeparamref name="TBin"/>.</summary>
internal static class ShortTime<T, TBin> where T : unmanaged, IFloatingPointIeee754<T> where TBin : unmanaged
{
    // A sample whose squared weights add up to less than this is lost. The figure is scipy's.
    private const double LeastCover = 1e-10;

    public static ShortTimeSpectrum<TBin> Forward<TSample>(ReadOnlySpan<TSample> samples, StftOptions options) where TSample : unmanaged
    {
        var cut = new Segmentation(options, options.Scaling, typeof(TSample) == typeof(TBin));
        int lead = options.PadEnds ? cut.Length / 2 : 0;
        long spare = samples.Length + 2L * lead - cut.Length;
        if (samples.IsEmpty || spare < 0)
            throw new ArgumentException($"{samples.Length} samples do not fill a segment of {cut.Length}.", nameof(samples));
        long segments = 1 + (options.PadEnds ? Integers.CeilingDivide(spare, cut.Hop) : spare / cut.Hop);
        if (segments * cut.Bins > Array.MaxLength)
            throw new ArgumentException($"{segments} segments of {cut.Bins} bins are more than an array holds.", nameof(samples));

        var bins = new TBin[segments, cut.Bins];
        int done = 0;
        var spectra = new SegmentSpectra<T>(cut, Detrend.None, spectrum => spectrum.CopyTo(Row(bins, done++)));
        spectra.Add(new T[lead * cut.Parts]);
        spectra.Add(MemoryMarshal.Cast<TSample, T>(samples));
        spectra.Add(new T[Math.Max(0, (segments - 1) * cut.Hop + cut.Length - lead - samples.Length) * cut.Parts]);
        double start = options.PadEnds ? 0 : cut.Length / 2.0;
        return new([.. Enumerable.Range(0, done).Select(segment => (start + (double)segment * cut.Hop) / cut.SampleRate)], cut.Frequencies(), bins);
    }

    /// <summary>Weighted overlap-add, which gives the least-squares signal of Griffin and Lim (1984).</summary>
    public static TSample[] Inverse<TSample>(TBin[,] bins, int length, StftOptions options) where TSample : unmanaged
    {
        ArgumentNullException.ThrowIfNull(bins);
        var cut = new Segmentation(options, options.Scaling, typeof(TSample) == typeof(TBin));
        int segments = bins.GetLength(0), lead = options.PadEnds ? cut.Length / 2 : 0;
        long covered = (segments - 1L) * cut.Hop + cut.Length - 2 * lead;
        if (segments == 0 || bins.GetLength(1) != cut.Bins)
            throw new ArgumentException($"These options need one or more segments of {cut.Bins} bins, not {segments} of {bins.GetLength(1)}.", nameof(bins));
        if (length < 1 || length > covered)
            throw new ArgumentOutOfRangeException(nameof(length), $"The length must be from 1 to {covered}, the samples that the segments cover.");
        RequireCover(cut, options);

        var result = new TSample[length];
        var signal = MemoryMarshal.Cast<TSample, T>(result.AsSpan());
        var transform = new ScalarTransform<T>([cut.FftLength], cut.IsComplex);
        var samples = new T[transform.SampleScalars];
        double[] cover = new double[length];
        for (int segment = 0; segment < segments; segment++)
        {
            transform.Inverse(Row(bins, segment), samples);
            long start = (long)segment * cut.Hop - lead;
            for (int i = (int)Math.Max(0, -start); i < cut.Length && start + i < length; i++)
            {
                cover[start + i] += cut.Weights[i] * cut.Weights[i];
                for (int part = 0; part < cut.Parts; part++)
                    signal[(int)(start + i) * cut.Parts + part] += samples[i * cut.Parts + part] * T.CreateTruncating(cut.Weights[i]);
            }
        }
        for (int i = 0; i < signal.Length; i++)
            signal[i] *= T.CreateTruncating(cover[i / cut.Parts] is > LeastCover and var weight ? cut.Gain / weight : cut.Gain);
        return result;
    }

    private static void RequireCover(Segmentation cut, StftOptions options)
    {
        double[] cover = new double[cut.Hop];
        for (int i = 0; i < cut.Length; i++)
            cover[i % cut.Hop] += cut.Weights[i] * cut.Weights[i];
        if (cover.Min() <= LeastCover)
            throw new ArgumentException($"With this overlap the window {options.Window} is zero at some samples, so there is no inverse.", nameof(options));
    }

    private static Span<T> Row(TBin[,] bins, int segment) =>
        MemoryMarshal.Cast<TBin, T>(MemoryMarshal.CreateSpan(ref bins[segment, 0], bins.GetLength(1)));
}
