using System.CommandLine;

namespace Twiddle.Cli;

/// <summary>The options that spectrum and spectrogram share.</summary>
internal sealed class AnalysisOptions
{
    private readonly Option<string> window = new("--window")
    {
        HelpName = "NAME",
        Description = "hann, hamming, blackman, blackman-harris, nuttall, flat-top, bartlett, rectangular, kaiser:BETA, tukey:ALPHA or gaussian:SIGMA. [default: hann]",
    };

    private readonly NumberOption segment = new("--segment", "N", "The samples in a segment. Longer ones part closer tones. [default: by the signal's length]");
    private readonly NumberOption overlap = new("--overlap", "N", "The samples that a segment shares with the next.");
    private readonly Choice detrend = new("--detrend", "Take the mean or a straight line off each segment. [default: none]", "none", "constant", "linear");
    private readonly NumberOption from = new("--from", "HZ", "The lowest frequency to show."), to = new("--to", "HZ", "The highest frequency to show.");

    public AnalysisOptions(Command command)
    {
        foreach (Option option in (Option[])[window, segment, overlap, detrend, from, to])
            command.Add(option);
    }

    public Band Band(ParseResult parsed) => new(from.Hertz(parsed) ?? double.NegativeInfinity, to.Hertz(parsed) ?? double.PositiveInfinity);

    /// <summary>How to cut the signal. <paramref name="usualSegment"/> may read ahead in it.</summary>
    public WelchOptions Segments(ParseResult parsed, Signal signal, Func<int> usualSegment, Terminal terminal)
    {
        var taper = Window.Parse(parsed.GetValue(window) ?? "hann");
        int longest = Limits.SegmentSamples / signal.Layout.Channels;
        int length = segment.Whole(parsed, 1, longest) ?? Math.Min(usualSegment(), longest);
        if (signal.CountFrames(length) is { } frames && frames < length)
        {
            terminal.Report($"{signal.Name} has only {frames} samples, so they are one segment.");
            length = (int)frames;
        }
        if (signal.Layout.SampleRate is null)
            terminal.Report($"{signal.Name} has no sample rate, so frequencies are in cycles a sample. For hertz give --rate HZ.");
        return new()
        {
            SampleRate = signal.Layout.SampleRate ?? 1,
            Window = taper,
            SegmentLength = length,
            Overlap = overlap.Whole(parsed, 0, length - 1),
            Detrend = detrend.Member<Detrend>(parsed),
            Scaling = SpectrumScaling.Spectrum,
        };
    }
}
