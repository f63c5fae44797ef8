using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Twiddle.Jobs;
using Twiddle.Runtime;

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
        long spare = samples + 2L * LeadOf(cut, options) - cut.Length;
        if (samples < 1 || spare < 0)
            throw new ArgumentException($"{samples} samples do not fill a segment of {cut.Length}.", name);
        long segments = 1 + (options.PadEnds ? Integers.CeilingDivide(spare, cut.Hop) : spare / cut.Hop);
        if (segments * cut.Bins > Array.MaxLength)
            throw new ArgumentException($"{segments} segments of {cut.Bins} bins are more than an array holds.", name);
        return ((int)segments, cut.Bins);
    }

    public static ShortTimeSpectrum<TBin> Forward<TSample>(ReadOnlySpan<TSample> samples, StftOptions options)
        where TSample : unmanaged
    {
        bool isComplex = typeof(TSample) == typeof(TBin);
        var (segments, binCount) = ShapeOf(samples.Length, isComplex, options);
        var bins = new TBin[segments, binCount];
        Forward(samples, Flat(bins), options);

        var cut = SegmentWeights<T>.Forward(options, options.Scaling, isComplex).Cut;
        double start = options.PadEnds ? 0 : cut.Length / 2.0;
        double[] times = new double[segments];
        for (int segment = 0; segment < segments; segment++)
            times[segment] = (start + (double)segment * cut.Hop) / cut.SampleRate;
        return new(times, cut.Frequencies(), bins);
    }

    public static void Forward<TSample>(ReadOnlySpan<TSample> samples, Span<TBin> destination, StftOptions options)
        where TSample : unmanaged
    {
        bool isComplex = typeof(TSample) == typeof(TBin);
        var (segments, binCount) = ShapeOf(samples.Length, isComplex, options);
        Scalars.RequireLength(destination.Length, (long)segments * binCount, nameof(destination));
        Scalars.RequireApart(samples, destination, nameof(destination));

        var weights = SegmentWeights<T>.Forward(options, options.Scaling, isComplex);
        var transform = new SegmentTransform<T>(weights, Detrend.None, keepsSpectra: true);
        int threads = Team.ThreadsFor(options.Threads, segments, (long)segments * transform.SegmentScalars);
        BufferLayout seat = default;
        seat.Add<T>(transform.SegmentScalars);
        using var workspace = new Workspace(threads * seat.Bytes);
        fixed (TSample* signal = samples)
        fixed (TBin* bins = destination)
        {
            int lead = LeadOf(transform.Cut, options);
            var pieces = new Spectra(transform, (T*)signal, samples.Length, lead, bins, workspace.Start, seat.Bytes);
            Team.Share(pieces, segments, threads);
        }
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
        RequireCovered(length, bins.GetLength(0), cut, options, nameof(length));
        var result = GC.AllocateUninitializedArray<TSample>(length);
        Inverse<TSample>(Flat(bins), result, options);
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
        int segments = bins.Length / cut.Bins, lead = LeadOf(cut, options);
        RequireCovered(destination.Length, segments, cut, options, nameof(destination));
        Scalars.RequireApart(bins, destination, nameof(destination));
        fixed (TBin* spectra = bins)
        fixed (TSample* signal = destination)
            new OverlapAdd<T>(
                weights, (T*)spectra, segments, lead, (T*)signal, destination.Length).Run(options.Threads);
    }

    private static int LeadOf(Segmentation cut, StftOptions options) => options.PadEnds ? cut.Length / 2 : 0;

    private static void RequireCovered(int length, int segments, Segmentation cut, StftOptions options, string name)
    {
        long covered = (segments - 1L) * cut.Hop + cut.Length - 2 * LeadOf(cut, options);
        if (length < 1 || length > covered)
            throw new ArgumentOutOfRangeException(
                name, $"The length must be from 1 to {covered}, the samples that the segments cover.");
    }

    private static Span<TBin> Flat(TBin[,] bins) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<byte, TBin>(ref MemoryMarshal.GetArrayDataReference(bins)), bins.Length);

    /// <summary>A piece is a segment. Only those that reach past the signal's ends are copied.</summary>
    private readonly struct Spectra(
        SegmentTransform<T> transform, T* signal, int length, int lead, TBin* bins, byte* seats, long seatBytes)
        : ILoop
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(long first, long end, int seat)
        {
            var cut = transform.Cut;
            T* padded = (T*)(seats + seat * seatBytes);
            for (long segment = first; segment < end; segment++)
            {
                long start = segment * cut.Hop - lead;
                T* samples = signal + start * cut.Parts, spectrum = (T*)(bins + segment * cut.Bins);
                if (start < 0 || start + cut.Length > length)
                {
                    long scalars = (long)length * cut.Parts;
                    Scalars.CopyPadded(signal, scalars, start * cut.Parts, padded, transform.SegmentScalars);
                    samples = padded;
                }
                transform.Run(samples, detrended: null, spectrum);
            }
        }
    }
}
