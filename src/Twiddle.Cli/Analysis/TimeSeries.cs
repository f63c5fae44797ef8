namespace Twiddle.Cli;

/// <summary>A signal as one or more channels in time, for the commands that analyse it.</summary>
internal static class TimeSeries
{
    // Up to this many samples, over all channels, a signal is one segment. A longer one is averaged.
    private const int WholeSamples = 1 << 20, AveragedSamples = 1 << 16;

    // Fewer steps may rise evenly by chance.
    private const int FewestSteps = 8;

    /// <summary>Takes the samples of one channel.</summary>
    public delegate void Receiver(int channel, ReadOnlySpan<double> samples);

    public static Signal Of(Signal signal, Terminal terminal)
    {
        signal.MustBeFinite = true;
        if (signal.Layout.FrameShape.Length > 1)
            throw signal.Source.Fault(
                $"it has {signal.Layout.FrameShape.Length + 1} axes, but a spectrum needs time and at most one axis "
                + "of channels.");
        if (signal is { IsArray: true, Layout: { SampleRate: null, IsComplex: false, Channels: > 1 } })
            NoteIfFirstChannelIsTimes(signal, terminal);
        return signal;
    }

    /// <summary>The length of a segment that parts the closest tones and fits in memory. It may read ahead.</summary>
    public static int UsualSegment(Signal signal)
    {
        int whole = WholeSamples / signal.Layout.Channels;
        return signal.CountFrames(whole) is { } frames && frames <= whole
            ? (int)frames
            : Math.Min(AveragedSamples, 1 << int.Log2(whole));
    }

    public static InputException TooLarge(Signal signal) =>
        signal.Source.Fault("its samples are too large: their squares overflow a double.");

    /// <summary>
    /// Reads the whole signal, a block of each channel in turn. No block has more than <paramref name="mostFrames"/>.
    /// </summary>
    public static void Read(Signal signal, Terminal terminal, Receiver receive, int mostFrames)
    {
        double[] samples = [];
        var layout = signal.Layout;
        ProgressBar.Read(signal, terminal, rest =>
        {
            while (!rest.IsEmpty)
            {
                var block = rest[..(int)Math.Min(rest.Length, (long)mostFrames * layout.NumbersPerFrame)];
                rest = rest[block.Length..];
                int channels = layout.Channels;
                if (samples.Length < block.Length / channels)
                    samples = new double[block.Length / channels];
                for (int channel = 0; channel < channels; channel++)
                    receive(
                        channel, channels == 1
                            ? block
                            : Channels.Extract<double>(block, layout, channel, samples));
            }
        });
    }

    /// <summary>
    /// Reads the whole signal. Several channels may be received at once, while the next samples are read.
    /// </summary>
    public static void ReadSideBySide(Signal signal, Terminal terminal, Receiver receive)
    {
        var layout = signal.Layout;
        int channels = layout.Channels, usualFrames = Math.Max(1, Batches.UsualNumbers / layout.NumbersPerFrame);
        int frames = (int)Math.Min(usualFrames, signal.Frames ?? usualFrames);
        using var batches = new Batches<double>(layout, frames, layout.NumbersPerSample, batch =>
            Batches.ForEachChannel(channels, batch.Numbers.Length, channel => receive(channel, batch[channel])));
        ProgressBar.Read(signal, terminal, batches.Add);
        batches.Finish();
    }

    /// <summary>
    /// What a bin's magnitude is multiplied by to give an amplitude: a real tone has half of it at the negative
    /// frequency.
    /// </summary>
    public static int Sides(int bin, int segmentLength, bool isComplex) =>
        isComplex || bin == 0 || 2 * bin == segmentLength ? 1 : 2;

    // A matrix has no names that would tell its times from its signals.
    private static void NoteIfFirstChannelIsTimes(Signal signal, Terminal terminal)
    {
        var block = signal.Preview();
        int channels = signal.Layout.Channels, steps = block.Length / channels - 1;
        if (steps < FewestSteps)
            return;
        double step = (block[^channels] - block[0]) / steps;
        for (int row = 1; row < steps; row++)
        {
            if (!(Math.Abs(block[row * channels] - block[0] - row * step) < step / 4))
                return;
        }
        terminal.Report($"{signal.Name}: channel 1 rises evenly, and is read as a signal. " +
            $"If it holds times in seconds, give --rate {Readable.Number(1 / step, 7)} --column 2.");
    }
}
