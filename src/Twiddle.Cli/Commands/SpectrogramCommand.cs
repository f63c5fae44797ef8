using System.CommandLine;

namespace Twiddle.Cli;

internal sealed class SpectrogramCommand : CommandWithExamples
{
    private const int ShortestSegment = 16, LongestSegment = 2048, LongSignal = 1 << 20;

    private readonly Terminal terminal;
    private readonly InputOptions input;
    private readonly AnalysisOptions analysis;
    private readonly Option<string> plot = new("--plot") { HelpName = "OUT", Description = "The .png or .svg file to draw.", Required = true };
    private readonly NumberOption range = new("--range", "DB", "The decibels that the colours span, down from the strongest cell. [default: 90]");

    public SpectrogramCommand(Terminal terminal) : base("spectrogram", "Draw how the spectrum of a signal changes over time.")
    {
        Add(plot);
        Add(range);
        (this.terminal, analysis, input) = (terminal, new(this), new(this));
    }

    public override IEnumerable<string> Examples =>
    [
        "twiddle spectrogram birds.mp3 --plot birds.png",
        "twiddle spectrogram speech.wav --segment 256 --to 4k --range 70 --plot speech.svg",
    ];

    protected override int Run(ParseResult parsed)
    {
        var picture = new PlotFile(parsed.GetRequiredValue(plot));
        int decibels = range.Whole(parsed, 1, (int)-Decibels.Floor) ?? 90;
        using var file = input.Open(parsed, terminal);
        var signal = TimeSeries.Of(file, terminal);
        long frames = signal.CountFrames(LongSignal / signal.Layout.Channels) ?? long.MaxValue;

        // Near the square root of the length, time and frequency are about equally sharp.
        int usual = (int)Math.Min(frames, Math.Clamp(Math.Pow(2, Math.Round(Math.Log2(frames) / 2) + 1), ShortestSegment, LongestSegment));
        var options = analysis.Segments(parsed, signal, () => usual, terminal);
        int length = options.SegmentLength;
        long hop = Math.Max(1, Math.Clamp(frames / Spectrogram.MostColumns + 1, length / 16, length / 2));
        var spectrogram = new Spectrogram(signal, options with { Overlap = options.Overlap ?? length - (int)hop }, analysis.Band(parsed), terminal);
        using var pending = SpectrogramPlot.Draw(spectrogram, decibels, picture);
        pending.Commit();
        return ExitStatus.Success;
    }
}
