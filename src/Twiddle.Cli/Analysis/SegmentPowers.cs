using System.Runtime.CompilerServices;
using Twiddle.Signals;

namespace Twiddle.Cli;

/// <summary>
/// Cuts a signal into segments, and gives the squared amplitude of each bin of a band, segment by segment.
/// </summary>
internal sealed class SegmentPowers
{
    // The channels are never further apart than this many segments, so that few wait to be written side by side.
    private const int SegmentsPerBlock = 16;

    private readonly Signal signal;
    private readonly Detrend detrend;
    private readonly Segmentation cut;
    private readonly int[] bins;
    private readonly double[] weights, powers;

    public SegmentPowers(Signal signal, WelchOptions options, Band band)
    {
        (this.signal, detrend) = (signal, options.Detrend);
        cut = new(options, SpectrumScaling.Spectrum, signal.Layout.IsComplex);
        double[] all = cut.Frequencies();
        bins = band.Bins(all);
        Frequencies = Array.ConvertAll(bins, bin => all[bin]);
        weights = Array.ConvertAll(bins, bin => Math.Pow(TimeSeries.Sides(bin, cut.Length, cut.IsComplex), 2));
        powers = new double[bins.Length];
    }

    /// <summary>Takes the powers of one segment of one channel, for each of <see cref="Frequencies"/>.</summary>
    public delegate void Receiver(long segment, int channel, ReadOnlySpan<double> powers);

    public string Name => signal.Name;

    public Layout Layout => signal.Layout;

    /// <summary>In ascending order.</summary>
    public double[] Frequencies { get; }

    public double BinWidth => cut.SampleRate / cut.Length;

    /// <summary>The number of segments, where the signal's length is known.</summary>
    public long? Count => (signal.Frames - cut.Length) / cut.Hop + 1;

    /// <summary>The time at the middle of a segment, from the first sample of the file.</summary>
    public double TimeOf(double segment) => Layout.StartTime + (cut.Length / 2.0 + segment * cut.Hop) / cut.SampleRate;

    public void Read(Terminal terminal, Receiver receive)
    {
        long[] segments = new long[Layout.Channels];
        var spectra = new SegmentSpectra<double>[Layout.Channels];
        foreach (int channel in Enumerable.Range(0, spectra.Length))
            spectra[channel] = new(cut, detrend, spectrum => receive(segments[channel]++, channel, PowersOf(spectrum)));
        TimeSeries.Read(
            signal, terminal, (channel, samples) => spectra[channel].Add(samples), SegmentsPerBlock * cut.Hop);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] PowersOf(ReadOnlySpan<double> spectrum)
    {
        double[] result = powers, weightOf = weights;
        int[] shown = bins;
        for (int i = 0; i < shown.Length; i++)
        {
            double real = spectrum[2 * shown[i]], imaginary = spectrum[2 * shown[i] + 1];
            result[i] = weightOf[i] * (real * real + imaginary * imaginary);
            if (!(result[i] <= double.MaxValue))
                throw TimeSeries.TooLarge(signal);
        }
        return result;
    }
}
