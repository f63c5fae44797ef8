namespace Twiddle.Cli;

/// <summary>The spectrum of each channel of a file, over a band, in the scale that the user chose.</summary>
internal sealed class Spectrum
{
    // An offset this many times the strongest tone leaves that tone no height in a chart.
    private const double DwarfingOffset = 100;

    private readonly double noiseBandwidth;

    public Spectrum(Signal signal, WelchOptions options, Band band, Scale scale, int peakCount, Terminal terminal)
    {
        (Layout, Scale, MostPeaks) = (signal.Layout, scale, peakCount);
        int length = options.SegmentLength;
        double[] frequencies = Band.AllFrequencies(options, Layout.IsComplex);
        int[] bins = band.Bins(frequencies);
        double rounding = AreFloats(signal.Preview()) ? PeakFinder.RoundingOfFloats : PeakFinder.RoundingOfDoubles;
        var powers = AveragePowers.Of(signal, options, terminal);
        Source = new(signal.Name, Layout, signal.Frames ?? 0, options, powers.Segments);

        var response = new WindowResponse(options.Window, length);
        noiseBandwidth = response.NoiseBins * Resolution * powers.NoiseBias;
        Frequencies = Array.ConvertAll(bins, bin => frequencies[bin]);
        (Values, ChannelPeaks) = (new double[Layout.Channels][], new List<Peak>[Layout.Channels]);
        Noise = new NoiseDensity[Layout.Channels];
        for (int channel = 0; channel < Layout.Channels; channel++)
        {
            double[] power = powers.Channels[channel];
            Values[channel] = new double[bins.Length];
            for (int i = 0; i < bins.Length; i++)
                Values[channel][i] = InScale(power[bins[i]], TimeSeries.Sides(bins[i], length, Layout.IsComplex));
            if (Array.Exists(power, value => !double.IsFinite(value)))
                throw TimeSeries.TooLarge(signal);
            Noise[channel] = NoiseDensity.Of(Array.ConvertAll(bins, bin => power[bin] / noiseBandwidth), Frequencies);
            var binPowers = new BinPowers(power, options, Layout.IsComplex, powers.Segments, response);
            ChannelPeaks[channel] = new PeakFinder(binPowers, Layout.Channels, rounding).Find(bins, peakCount)
                .ConvertAll(tone => new Peak(tone.Bin * options.SampleRate / length, tone.Amplitude, channel));
        }
        Peaks = Merge(peakCount);
    }

    public SegmentedSignal Source { get; }

    public Layout Layout { get; }

    public Scale Scale { get; }

    public int MostPeaks { get; }

    /// <summary>The distance between bins.</summary>
    public double Resolution => Source.Resolution;

    /// <summary>In ascending order.</summary>
    public double[] Frequencies { get; }

    /// <summary>By channel and frequency.</summary>
    public double[][] Values { get; }

    /// <summary>By channel, whatever the scale.</summary>
    public NoiseDensity[] Noise { get; }

    public List<Peak>[] ChannelPeaks { get; }

    /// <summary>
    /// Strongest first. A tone that is in several channels stands once, for the channel where it is strongest.
    /// </summary>
    public List<Peak> Peaks { get; }

    /// <summary>
    /// Whether the strongest peak is an offset, and so much so that the tones cannot be seen beside it.
    /// </summary>
    public bool IsDwarfedByOffset => Peaks is [var first, .. var rest] && Math.Abs(first.Frequency) < Resolution / 2
        && rest is [var tone, ..] && first.Amplitude > DwarfingOffset * tone.Amplitude;

    /// <summary>The height of a peak in the scale of <see cref="Values"/>.</summary>
    public double HeightOf(Peak peak)
    {
        int bin = (int)Math.Round(peak.Frequency / Resolution);
        int sides = TimeSeries.Sides(bin, Source.Options.SegmentLength, Layout.IsComplex);
        return InScale(peak.Amplitude * peak.Amplitude / sides, sides);
    }

    /// <summary>A column of frequencies, and one of values for each channel.</summary>
    public NumberArray<double> ToArray()
    {
        string NameOf(int channel) =>
            Values.Length == 1 ? Scale.ColumnName : $"{Layout.LabelOf(channel)} {Scale.ColumnName}";
        string[] names = ["frequency", .. Enumerable.Range(0, Values.Length).Select(NameOf)];
        return Columns.Join(names, [Frequencies, .. Values]);
    }

    private static bool AreFloats(ReadOnlySpan<double> samples)
    {
        foreach (double sample in samples)
        {
            if ((float)sample != sample)
                return false;
        }
        return samples.ContainsAnyExcept(0.0);
    }

    private double InScale(double power, int sides)
    {
        double square = Scale.IsDensity ? power / noiseBandwidth : power * sides;
        return Scale.IsDecibels ? Decibels.OfPower(square) : Scale.IsDensity ? square : Math.Sqrt(square);
    }

    private List<Peak> Merge(int count)
    {
        List<Peak> merged = [];
        foreach (var peak in ChannelPeaks.SelectMany(peaks => peaks).OrderDescending(Peak.ByAmplitude))
        {
            bool IsSameTone(Peak other) =>
                other.Channel != peak.Channel && Math.Abs(other.Frequency - peak.Frequency) < Resolution;
            if (merged.Count < count && !merged.Exists(IsSameTone))
                merged.Add(peak);
        }
        return merged;
    }
}

internal sealed record Peak(double Frequency, double Amplitude, int Channel)
{
    public static readonly Comparer<Peak> ByAmplitude =
        Comparer<Peak>.Create((a, b) => a.Amplitude.CompareTo(b.Amplitude));
}
