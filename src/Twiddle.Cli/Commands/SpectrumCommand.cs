using System.CommandLine;

namespace Twiddle.Cli;

internal sealed class SpectrumCommand : CommandWithExamples
{
    private const int UsualPeaks = 10, MostPeaks = 1000;

    private readonly Terminal terminal;
    private readonly InputOptions input;
    private readonly AnalysisOptions analysis;
    private readonly ResultOptions results;
    private readonly Option<bool> json = new("--json") { Description = "Print the peaks as JSON." };
    private readonly Option<bool> decibels = new("--db")
    {
        Description = "Chart, plot and write the bins in decibels.",
    };

    private readonly Option<bool> density = new("--density")
    {
        Description = "Chart, plot and write power per hertz, and print that of the noise.",
    };

    private readonly NumberOption peaks = new("--peaks", "N", "The most peaks to list. [default: 10]");
    private readonly Choice average = new(
        "--average",
        "How segments are combined: median ignores bursts, and maximum holds them. [default: mean]",
        "mean", "median", "maximum");

    public SpectrumCommand(Terminal terminal)
        : base("spectrum", "Show the tones in a signal: their frequencies and amplitudes, a chart and a plot.")
    {
        results = new(this, "the spectrum", "every bin");
        foreach (Option option in (Option[])[json, decibels, density, peaks, average])
            Add(option);
        (this.terminal, analysis, input) = (terminal, new(this), new(this));
    }

    public override IEnumerable<string> Examples =>
    [
        "twiddle spectrum recording.wav --plot spectrum.png",
        "twiddle spectrum scope.csv --column CH1 --window flat-top --json",
        "twiddle spectrum noise.npy --rate 10k --segment 1024 --density --db -o density.csv",
        "twiddle spectrum machine.wav --segment 4096 --average median",
        "twiddle spectrum capture.cu8 --rate 2.4MHz --db",
    ];

    protected override int Run(ParseResult parsed)
    {
        var (picture, destination) = results.Files(parsed, terminal);
        if (destination is { Path: null } && parsed.GetValue(json))
            throw new InputException("--json and '-o -' cannot both go to standard output.");

        using var file = input.Open(parsed, terminal);
        var signal = TimeSeries.Of(file, terminal);
        var options = analysis.Segments(parsed, signal, () => TimeSeries.UsualSegment(signal), terminal);
        options = options with { Averaging = average.Member<Averaging>(parsed) };
        var scale = new Scale(parsed.GetValue(density), parsed.GetValue(decibels));
        int peakCount = peaks.Whole(parsed, 0, MostPeaks) ?? UsualPeaks;
        var spectrum = new Spectrum(signal, options, analysis.Band(parsed, signal.Layout), scale, peakCount, terminal);
        var axis = analysis.Axis(parsed, signal.Layout, terminal);
        if (spectrum.Source.Segments == 1 && options.Averaging != Averaging.Mean)
            terminal.Report($"{signal.Name} is one segment, so --average has nothing to combine. Give --segment N.");
        if (options.SegmentLength < PeakFinder.ShortestJudged && spectrum.Peaks.Count > 1)
        {
            terminal.Report($"A segment of fewer than {PeakFinder.ShortestJudged} samples does not show its noise, " +
                "so every maximum is listed.");
        }
        if (spectrum.IsDwarfedByOffset)
        {
            terminal.Report($"{signal.Name} has an offset that dwarfs its tones. " +
                "To take it off, give --detrend constant.");
        }

        // The plot appears only once the other file has been written too.
        using var pending = picture is null ? null : SpectrumPlot.Draw(spectrum, axis, picture);
        destination?.Write(spectrum.ToArray());
        pending?.Commit();
        if (parsed.GetValue(json))
            SpectrumJson.Write(spectrum, terminal.Output);
        else if (destination is not { Path: null })
            SpectrumText.Write(spectrum, axis, terminal);
        return ExitStatus.Success;
    }
}
