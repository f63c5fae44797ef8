using System.Numerics;
using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>What Welch's method estimates.</summary>
internal enum Statistic
{
    Power,
    CrossPower,
    Coherence,
}

/// <summary>
/// The checked way into <see cref="Welch"/>, in one precision. A sample is a <typeparamref name="T"/> or a complex pair
/// of them.
/// </summary>
internal static unsafe class WelchMethod<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static PowerSpectrum Power<TSample>(ReadOnlySpan<TSample> samples, WelchOptions? options)
        where TSample : unmanaged
    {
        var (frequencies, power) = ToArrays<TSample, double>(Statistic.Power, samples, samples, options);
        return new(frequencies, power);
    }

    public static CrossSpectrum Cross<TSample>(ReadOnlySpan<TSample> x, ReadOnlySpan<TSample> y, WelchOptions? options)
        where TSample : unmanaged
    {
        var (frequencies, power) = ToArrays<TSample, Complex>(Statistic.CrossPower, x, y, options);
        return new(frequencies, power);
    }

    public static CoherenceSpectrum Coherence<TSample>(
        ReadOnlySpan<TSample> x, ReadOnlySpan<TSample> y, WelchOptions? options)
        where TSample : unmanaged
    {
        var (frequencies, coherence) = ToArrays<TSample, double>(Statistic.Coherence, x, y, options);
        return new(frequencies, coherence);
    }

    public static void Write<TSample, TResult>(
        Statistic statistic,
        ReadOnlySpan<TSample> x,
        ReadOnlySpan<TSample> y,
        Span<TResult> destination,
        WelchOptions? options)
        where TSample : unmanaged
        where TResult : unmanaged
    {
        options ??= WelchOptions.Default;
        var weights = Check(statistic, x.Length, y.Length, sizeof(TSample) != sizeof(T), options);
        Scalars.RequireLength(destination.Length, weights.Cut.Bins, nameof(destination));
        Scalars.RequireApart(x, destination, nameof(destination));
        Scalars.RequireApart(y, destination, nameof(destination));

        // However long the signal, it gets the operations that an estimator does.
        if (statistic != Statistic.Power)
            Average(new CrossSums<T>(weights, options.Detrend, statistic == Statistic.Coherence), x, y, destination);
        else
            Average(new PowerSums<T>(weights, options, isStream: false), x, y, destination);

        void Average<TSums>(TSums sums, ReadOnlySpan<TSample> x, ReadOnlySpan<TSample> y, Span<TResult> destination)
            where TSums : struct, ISegmentSums<T>
        {
            fixed (TSample* first = x, second = y)
            fixed (TResult* result = destination)
            {
                new SegmentAverages<T, TSums>(sums, weights.Cut, options.Averaging, (T*)first, (T*)second, x.Length)
                    .Write((double*)result, options.Threads);
            }
        }
    }

    /// <summary>
    /// The window for a signal of some length. One that is shorter than a segment is taken as one segment.
    /// </summary>
    public static SegmentWeights<T> WeightsFor(int length, bool isComplex, WelchOptions options, string name)
    {
        if (length < 1)
            throw new ArgumentException("There are no samples.", name);
        if (length >= options.SegmentLength)
            return SegmentWeights<T>.Forward(options, options.Scaling, isComplex);
        if (options.Overlap >= length && options.Overlap < options.SegmentLength)
            throw new ArgumentException(
                $"The signal has {length} samples, too few for segments of {options.SegmentLength} that overlap by "
                + $"{options.Overlap}.",
                name);
        if (options.Window?.Length == options.SegmentLength)
            throw new ArgumentException(
                $"The signal has {length} samples, too few for a window of {options.SegmentLength} weights.", name);
        return SegmentWeights<T>.Forward(options with { SegmentLength = length }, options.Scaling, isComplex);
    }

    public static void CheckNames(WelchOptions options)
    {
        if (options.Detrend is < Detrend.None or > Detrend.Linear)
            throw new ArgumentException("Detrend must be one of its named values.", nameof(options));
        if (options.Averaging is < Averaging.Mean or > Averaging.Maximum)
            throw new ArgumentException("Averaging must be one of its named values.", nameof(options));
    }

    private static (double[] Frequencies, TResult[] Values) ToArrays<TSample, TResult>(
        Statistic statistic, ReadOnlySpan<TSample> x, ReadOnlySpan<TSample> y, WelchOptions? options)
        where TSample : unmanaged
        where TResult : unmanaged
    {
        var cut =
            Check(statistic, x.Length, y.Length, sizeof(TSample) != sizeof(T), options ?? WelchOptions.Default).Cut;
        var values = new TResult[cut.Bins];
        Write<TSample, TResult>(statistic, x, y, values, options);
        return (cut.Frequencies(), values);
    }

    private static SegmentWeights<T> Check(Statistic statistic, int x, int y, bool isComplex, WelchOptions options)
    {
        CheckNames(options);
        if (x != y)
            throw new ArgumentException(
                $"The two signals must have one length, but have {x} and {y} samples.", nameof(y));
        if (statistic == Statistic.CrossPower && options.Averaging == Averaging.Maximum)
            throw new ArgumentException(
                "A cross-spectrum is complex, so it has no Maximum. Average by Mean or Median.", nameof(options));
        if (statistic == Statistic.Coherence && options.Averaging != Averaging.Mean)
            throw new ArgumentException("Coherence is defined by means, so Averaging must be Mean.", nameof(options));
        return WeightsFor(x, isComplex, options, statistic == Statistic.Power ? "samples" : nameof(x));
    }
}
