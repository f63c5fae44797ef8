using System.CommandLine;

namespace Twiddle.Cli;

internal sealed class SpectrogramCommand : CommandWithExamples
{
    private const int ShortestSegment = 16, LongestSegment = 2048, LongSignal = 1 << 20;

    // A logarithmic axis gives the lowest bins much room, so they must be narrower.
    private const int LogarithmicFactor = 4;

    private readonly Terminal terminal;
    private readonly InputOptions input;
    private readonly AnalysisOptions analysis;
    private readonly ResultOptions results;
    private readonly NumberOption range = new(
        "--range", "DB", "The decibels that the colours span. [default: 90, or more to take in the noise]");
    private readonly Option<bool> mel = new("--mel")
    {
        Description = "Draw frequency on the mel scale of speech models: even up to 1 kHz, and logarithmic above.",
    };

    public SpectrogramCommand(Terminal terminal)
        : base("spectrogram", "Draw how the spectrum of a signal changes over time.")
    {
        results = new(this, "the spectrogram", "the time, the frequency and the level of every bin");
        Add(range);
        Add(mel);
        (this.terminal, analysis, input) = (terminal, new(this), new(this));
    }

    public override IEnumerable<string> Examples =>
    [
        "twiddle spectrogram birds.mp3 --plot birds.png",
        "twiddle spectrogram speech.wav --mel --segment 400 --to 8k --range 70 --plot speech.svg",
        "twiddle spectrogram song.flac --log-frequency --plot song.png -o levels.npy",
    ];

    protected override int Run(ParseResult parsed)
    {
        var (picture, destination) = results.Files(parsed, terminal);
        if (picture is null && destination is null)
            throw new InputException("Give --plot OUT for a picture, -o OUT for the numbers, or both.");
        int? decibels = range.Whole(parsed, 1, (int)-Decibels.Floor);
        using var file = input.Open(parsed, terminal);
        var signal = TimeSeries.Of(file, terminal);
        long frames = signal.CountFrames(LongSignal / signal.Layout.Channels) ?? long.MaxValue;

        var axis = analysis.Axis(parsed, signal.Layout, terminal) with { IsMel = parsed.GetValue(mel) };
        if (axis.IsMel)
            RequireSound(signal, axis);
        int usual = UsualSegment(frames, axis);
        var options = analysis.Segments(parsed, signal, () => usual, terminal);
        int length = options.SegmentLength;
        long hop = Math.Max(1, Math.Clamp(frames / Spectrogram.MostColumns + 1, length / 16, length / 2));
        options = options with { Overlap = options.Overlap ?? length - (int)hop };

        var segments = new SegmentPowers(signal, options, analysis.Band(parsed, signal.Layout));
        var spectrogram = picture is null ? null : new Spectrogram(segments, axis);
        if (spectrogram is not null && signal.Layout.Channels > 1)
        {
            terminal.Report($"{signal.Name} has {signal.Layout.Channels} channels, and the picture merges them: " +
                "each cell shows the strongest. For one, give --column.");
        }
        using var table = destination is null ? null : new SpectrogramTable(segments, destination);
        segments.Read(terminal, (segment, channel, powers) =>
        {
            spectrogram?.Add(segment, powers);
            table?.Add(segment, channel, powers);
        });

        // The plot appears only once the other file has been written too.
        using var pending = spectrogram is null ? null : SpectrogramPlot.Draw(spectrogram, decibels, picture!);
        table?.Commit();
        pending?.Commit();
        return ExitStatus.Success;
    }

    private static void RequireSound(Signal signal, FrequencyAxis axis)
    {
        if (axis.IsLogarithmic)
            throw new InputException("--mel and --log-frequency are two axes. Give one of them.");
        if (signal.Layout.SampleRate is null)
            throw new InputException($"--mel needs hertz, and {signal.Name} has no sample rate. Give --rate HZ.");
        if (signal.Layout.IsComplex || axis.Center != 0)
            throw new InputException($"--mel is for sound, but {signal.Name} is complex or has a centre frequency.");
    }

    // Near the square root of the length, time and frequency are about equally sharp.
    private static int UsualSegment(long frames, FrequencyAxis axis)
    {
        double length = Math.Clamp(Math.Pow(2, Math.Round(Math.Log2(frames) / 2) + 1), ShortestSegment, LongestSegment);
        return (int)Math.Min(frames, axis.IsLogarithmic ? LogarithmicFactor * length : length);
    }
}
