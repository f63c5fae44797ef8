namespace Twiddle.Cli;

/// <summary>
/// The frequency response from one channel to another, over a band. It is the cross-spectrum over the input's power,
/// the estimate H1, which noise in the output does not bias.
/// </summary>
internal sealed class Transfer
{
    public Transfer(ChannelPath path, WelchOptions options, Band band, Terminal terminal)
    {
        var layout = path.First.Layout;
        double[] frequencies = Band.AllFrequencies(options, layout.IsComplex);
        int[] bins = band.Bins(frequencies);
        var sums = new CrossPowers(options, layout.IsComplex);
        long frames = path.Read(terminal, sums.Add);
        sums.Flush();
        Source = new(path.Name(name => name), layout with { FrameShape = [] }, frames, options, sums.Segments);
        if (sums.Segments == 0)
            throw new InputException($"{Source.Name}: the {frames} samples of both are less than one --segment.");
        if (!double.IsFinite(sums.Input.Sum() + sums.Output.Sum()))
            throw new InputException($"{Source.Name}: the samples are too large: their squares overflow a double.");
        if (sums.Input.Max() == 0)
            throw new InputException($"{Source.Name}: the input is silent, so there is no gain to measure.");

        Frequencies = Array.ConvertAll(bins, bin => frequencies[bin]);
        double Over(double[] power, int bin) => power[bin] > 0 ? sums.Cross[bin].Magnitude / power[bin] : 0;
        Gains = Array.ConvertAll(bins, bin => Decibels.OfAmplitude(Over(sums.Input, bin)));
        Phases = Array.ConvertAll(bins, bin => double.RadiansToDegrees(sums.Cross[bin].Phase));
        Coherences = Array.ConvertAll(bins, bin => Math.Min(1, Over(sums.Input, bin) * Over(sums.Output, bin)));
    }

    public SegmentedSignal Source { get; }

    /// <summary>In ascending order.</summary>
    public double[] Frequencies { get; }

    /// <summary>In dB.</summary>
    public double[] Gains { get; }

    /// <summary>The degrees by which the output leads, from -180 to 180.</summary>
    public double[] Phases { get; }

    public double[] Coherences { get; }

    public NumberArray<double> ToArray() => Columns.Join(
        ["frequency", "gain_db", "phase_degrees", "coherence"], [Frequencies, Gains, Phases, Coherences]);
}
