using System.Runtime.CompilerServices;

namespace Twiddle.Cli;

/// <summary>Decides whether two real channels are the I and Q of one complex signal.</summary>
internal static class ChannelPair
{
    private const int FewestFrames = 256, MostFrames = 4096;

    // A complex tone reaches 1 at some lag. Noise with one channel delayed, as from spaced microphones, reaches 0.5.
    private const double LeastRotation = 0.7;

    // I and Q have the same power and are uncorrelated, apart from a receiver's imbalance.
    private const double MostImbalance = 0.15;

    // Sound is rarely sampled faster.
    private const double HighestAudioRate = 384_000;

    public static void Settle(Signal signal, ReadSettings settings)
    {
        var layout = signal.Layout;
        if (layout.IsComplex)
            return;
        // Someone who picks a channel does not mean the pair.
        bool isOpen = settings.IsIq is null && settings.Column is null;
        if (settings.IsIq == true || (isOpen && layout.IsChannelPair))
        {
            if (layout.Channels != 2)
                throw signal.Source.Fault(
                    $"the option --iq needs two channels, I and Q, but it has {layout.Channels}.");
            if (isOpen)
                signal.Source.Note(
                    "a radio wrote it, so its two channels are read as I and Q. Give --iq false to keep them apart.");
            signal.Layout =
                layout with { FrameShape = [], IsComplex = true, IsChannelPair = true, Names = null, ChannelMask = 0 };
            return;
        }
        signal.Layout = layout with { IsChannelPair = false, CenterFrequency = null };
        bool isStereo = layout is { Channels: 2, Unit: Layout.FullScale };
        if (isOpen && settings.IsTimeSeries && isStereo
            && (layout.SampleRate > HighestAudioRate || Rotates(signal.Preview())))
            signal.Source.Note("its two channels are read apart, but look like I and Q. " +
                "Give --iq to read them as one complex signal.");
    }

    /// <summary>Whether the points (I, Q) circle the origin, as only a complex signal makes them do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Rotates(ReadOnlySpan<double> pairs)
    {
        int frames = Math.Min(pairs.Length / 2, MostFrames);
        double powerI = 0, powerQ = 0, product = 0;
        for (int n = 0; n < 2 * frames; n += 2)
        {
            powerI += pairs[n] * pairs[n];
            powerQ += pairs[n + 1] * pairs[n + 1];
            product += pairs[n] * pairs[n + 1];
        }
        double power = powerI + powerQ;
        if (frames < FewestFrames || !(double.Hypot(powerI - powerQ, 2 * product) < MostImbalance * power))
            return false;
        for (int lag = 1; lag < frames / 8; lag += 1 + lag / 8)
        {
            // The imaginary part of the autocorrelation.
            double rotation = 0;
            for (int earlier = 0, later = 2 * lag; later < 2 * frames; earlier += 2, later += 2)
                rotation += pairs[earlier] * pairs[later + 1] - pairs[earlier + 1] * pairs[later];
            if (Math.Abs(rotation) > LeastRotation * power)
                return true;
        }
        return false;
    }
}
