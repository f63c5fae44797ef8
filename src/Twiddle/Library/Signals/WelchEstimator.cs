using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Code;
using Twiddle.Jobs;
using Twiddle.Signals;

namespace Twiddle;

/// <summary>
/// <see cref="Welch"/>'s estimate for a signal that arrives in blocks, with the same bits. Its memory does not grow.
/// All compiling is done by the constructor: no other member compiles or locks, and only <see cref="ToSpectrum"/>
/// allocates. It is for one thread at a time.
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed unsafe class WelchEstimator<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Segmentation segmentation;
    private readonly SegmentCutter<T> cutter;
    private readonly PowerSums<T> sums;
    private readonly AlignedMemory room, rows;
    private readonly RunningAverage average;

    // The sums of the run of segments that is not yet in the average, and a row to work out results in.
    private readonly double* recent, averages;

    /// <summary>
    /// With <paramref name="isComplex"/>, the samples are pairs of a real and an imaginary part, as I/Q data is.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// An option is out of range, or asks for the median, which would have to keep every segment.
    /// </exception>
    public WelchEstimator(WelchOptions? options = null, bool isComplex = false)
    {
        options ??= WelchOptions.Default;
        WelchMethod<T>.CheckNames(options);
        if (options.Averaging == Averaging.Median)
            throw new ArgumentException(
                "A median needs every segment, which an estimator does not keep. Use Welch.Estimate.", nameof(options));
        segmentation = new(options, options.Scaling, isComplex);
        cutter = new(segmentation, AddSegment);
        sums = new(new(segmentation), options, isStream: true);
        room = new(sums.RoomBytes);
        Scalars.Clear(room.Start, room.Bytes);
        rows = new(4L * sums.Width * sizeof(double));
        recent = (double*)rows.Start;
        averages = recent + sums.Width;
        average = new(averages + sums.Width, sums.Width, isMaximum: options.Averaging == Averaging.Maximum);
        Reset();
        WarmUp();
    }

    /// <summary>The whole segments so far.</summary>
    public long Segments { get; private set; }

    /// <summary>The number of frequencies in the spectrum.</summary>
    public int BinCount => segmentation.Bins;

    private int SegmentsInRun => (int)(Segments % RunningAverage.SegmentsPerRun);

    /// <summary>Takes the next samples, however many.</summary>
    public void Add(ReadOnlySpan<T> samples) => cutter.Add(samples);

    /// <summary>The average over the segments so far. More samples may follow.</summary>
    /// <exception cref="InvalidOperationException">No segment is whole yet.</exception>
    public PowerSpectrum ToSpectrum()
    {
        double[] power = new double[BinCount];
        CopyTo(power);
        return new(segmentation.Frequencies(), power);
    }

    /// <summary>
    /// Writes the <see cref="PowerSpectrum.Power"/> of <see cref="ToSpectrum"/> to a span of <see cref="BinCount"/>
    /// numbers.
    /// </summary>
    /// <exception cref="InvalidOperationException">No segment is whole yet.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Span<double> destination)
    {
        Scalars.RequireLength(destination.Length, BinCount, nameof(destination));
        if (Segments == 0)
            throw new InvalidOperationException(
                $"A spectrum needs at least one whole segment of {segmentation.Length} samples.");
        Scalars.Copy(recent, averages, sums.Width);
        sums.AddHeldBack(SegmentsInRun, room.Start, averages);
        average.Write(unfinished: averages, Segments, averages);
        fixed (double* result = destination)
            sums.WriteResult(averages, result);
        GC.KeepAlive(this);
    }

    /// <summary>Forgets the samples so far.</summary>
    public void Reset()
    {
        cutter.Reset();
        average.Clear();
        Scalars.Clear(recent, sums.Width);
        Segments = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSegment(T* segment)
    {
        sums.Add(segment, segment, SegmentsInRun, room.Start, recent);
        if (++Segments % RunningAverage.SegmentsPerRun != 0)
            return;
        sums.AddHeldBack(RunningAverage.SegmentsPerRun, room.Start, recent);
        average.Add(recent);
        Scalars.Clear(recent, sums.Width);
    }

    /// <summary>Takes every path once, so that the JIT has compiled it.</summary>
    private void WarmUp()
    {
        Add(new T[segmentation.Length * segmentation.Parts]);
        average.Add(recent);
        _ = ToSpectrum();
        _ = Segments;
        Reset();
    }
}
