using System.CommandLine;

namespace Twiddle.Cli;

/// <summary>The options that spectrum, spectrogram and transfer share.</summary>
internal sealed class AnalysisOptions
{
    private readonly Option<string> window = new("--window")
    {
        HelpName = "NAME",
        Description = "hann, hamming, blackman, blackman-harris, nuttall, flat-top, bartlett, rectangular, " +
            "kaiser:BETA, tukey:ALPHA or gaussian:SIGMA. [default: hann]",
    };

    private readonly NumberOption segment = new(
        "--segment", "N", "The samples in a segment. Longer ones part closer tones. [default: by the signal's length]");
    private readonly NumberOption overlap = new("--overlap", "N", "The samples that a segment shares with the next.");
    private readonly Choice detrend = new(
        "--detrend",
        "Take the mean or a straight line off each segment. [default: none]",
        "none", "constant", "linear");
    private readonly NumberOption from = new("--from", "HZ", "The lowest frequency to show.");
    private readonly NumberOption to = new("--to", "HZ", "The highest frequency to show.");
    private readonly Option<bool> logarithmic = new("--log-frequency")
    {
        Description = "Draw frequency on a logarithmic axis, which starts above 0 Hz.",
    };

    public AnalysisOptions(Command command)
    {
        foreach (Option option in (Option[])[window, segment, overlap, detrend, from, to, logarithmic])
            command.Add(option);
    }

    /// <summary>From the centre, where the signal has one. The user may give the true frequencies too.</summary>
    public Band Band(ParseResult parsed, Layout layout)
    {
        double? FromCenter(double? hertz)
        {
            if (layout is not { CenterFrequency: { } center, SampleRate: { } rate })
                return hertz;
            return hertz > Math.Max(rate, center) / 2 ? hertz - center : hertz;
        }

        double? lowest = FromCenter(from.Hertz(parsed)), highest = FromCenter(to.Hertz(parsed));
        return new(lowest ?? double.NegativeInfinity, highest ?? double.PositiveInfinity);
    }

    public FrequencyAxis Axis(ParseResult parsed, Layout layout, Terminal terminal)
    {
        double center = layout.SampleRate is null ? 0 : layout.CenterFrequency ?? 0;
        var axis = new FrequencyAxis(center, parsed.GetValue(logarithmic));
        double lowest = Math.Max(Band(parsed, layout).From, -(layout.SampleRate ?? 1) / 2);
        if (layout.IsComplex && !axis.Shows(lowest + double.Epsilon))
            terminal.Report("A logarithmic axis has no place for negative frequencies, so they are not drawn.");
        return axis;
    }

    /// <summary>How to cut the signal. <paramref name="usualSegment"/> may read ahead in it.</summary>
    public WelchOptions Segments(ParseResult parsed, Signal signal, Func<int> usualSegment, Terminal terminal)
    {
        var taper = Window.Parse(parsed.GetValue(window) ?? "hann");
        var options = Segments(parsed, segment, shortest: 1, signal, usualSegment, terminal);
        return options with
        {
            Window = taper,
            Overlap = overlap.Whole(parsed, 0, options.SegmentLength - 1),
            Detrend = detrend.Member<Detrend>(parsed),
        };
    }

    /// <summary>The same for a command that lets the user choose only the length.</summary>
    public static WelchOptions Segments(
        ParseResult parsed,
        NumberOption segment,
        int shortest,
        Signal signal,
        Func<int> usualSegment,
        Terminal terminal)
    {
        int longest = Limits.SegmentSamples / signal.Layout.Channels;
        int length = segment.Whole(parsed, shortest, longest) ?? Math.Min(usualSegment(), longest);
        if (signal.CountFrames(length) is { } frames && frames < length)
        {
            terminal.Report($"{signal.Name} has only {frames} samples, so they are one segment.");
            length = (int)frames;
        }
        if (signal.Layout.SampleRate is null)
        {
            terminal.Report($"{signal.Name} has no sample rate, so frequencies are in cycles a sample. " +
                "For hertz give --rate HZ.");
        }
        return new()
        {
            SampleRate = signal.Layout.SampleRate ?? 1,
            SegmentLength = length,
            Detrend = Detrend.None,
            Scaling = SpectrumScaling.Spectrum,
        };
    }
}
