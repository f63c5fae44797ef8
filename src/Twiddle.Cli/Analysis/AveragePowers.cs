using Twiddle.Signals;

namespace Twiddle.Cli;

/// <summary>The power of each channel and bin of a whole signal, averaged over its segments.</summary>
internal sealed record AveragePowers(double[][] Channels, long Segments, Averaging Averaging)
{
    /// <summary>The powers that a median holds in memory, over all channels.</summary>
    private const int MedianNumbers = 1 << 22;

    /// <summary>What noise reads, over its true power. A steady tone reads the same in every segment.</summary>
    public double NoiseBias => Averaging == Averaging.Median ? Median.Bias(Segments) : 1;

    public static AveragePowers Of(Signal signal, WelchOptions options, Terminal terminal) =>
        options.Averaging == Averaging.Median ? Medians(signal, options, terminal) : Running(signal, options, terminal);

    private static AveragePowers Running(Signal signal, WelchOptions options, Terminal terminal)
    {
        var estimators = new WelchEstimator<double>[signal.Layout.Channels];
        for (int channel = 0; channel < estimators.Length; channel++)
            estimators[channel] = new(options, signal.Layout.IsComplex);
        TimeSeries.ReadSideBySide(signal, terminal, (channel, samples) => estimators[channel].Add(samples));
        double[][] powers = Array.ConvertAll(estimators, estimator => estimator.ToSpectrum().Power);
        return new(powers, estimators[0].Segments, options.Averaging);
    }

    private static AveragePowers Medians(Signal signal, WelchOptions options, Terminal terminal)
    {
        using var overflow = new MedianPowers.Overflow();
        var medians = new MedianPowers[signal.Layout.Channels];
        for (int channel = 0; channel < medians.Length; channel++)
            medians[channel] = new(options, signal.Layout.IsComplex, MedianNumbers / medians.Length, overflow);
        TimeSeries.ReadSideBySide(signal, terminal, (channel, samples) => medians[channel].Add(samples));
        return new(Array.ConvertAll(medians, median => median.Power()), medians[0].Segments, options.Averaging);
    }
}
