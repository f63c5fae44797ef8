using System.CommandLine;

namespace Twiddle.Cli;

internal sealed class MeasureCommand : CommandWithExamples
{
    private const int UsualOrder = 10, HighestOrder = 100;

    private readonly Terminal terminal;
    private readonly InputOptions input;
    private readonly Option<bool> json = new("--json") { Description = "Print the figures as JSON." };
    private readonly NumberOption harmonics =
        new("--harmonics", "N", "The highest harmonic that counts as distortion, not as noise. [default: 10]");
    private readonly NumberOption segment = new(
        "--segment", "N", "The samples over which the tone must be steady. [default: by the signal's length]");

    public MeasureCommand(Terminal terminal)
        : base("measure", "Measure a tone as an analyser does: its frequency, amplitude, THD, SNR, SINAD and SFDR.")
    {
        foreach (Option option in (Option[])[json, harmonics, segment])
            Add(option);
        (this.terminal, input) = (terminal, new(this));
    }

    public override IEnumerable<string> Examples =>
    [
        "twiddle measure sine.wav",
        "twiddle measure adc.csv --rate 1MHz --harmonics 5 --json",
    ];

    protected override int Run(ParseResult parsed)
    {
        int order = harmonics.Whole(parsed, 2, HighestOrder) ?? UsualOrder;
        using var file = input.Open(parsed, terminal);
        var signal = TimeSeries.Of(file, terminal);
        var layout = signal.Layout;
        var options = Segments(parsed, signal);

        var response = new WindowResponse(options.Window, options.SegmentLength);
        var meters = new ToneMeter[layout.Channels];
        for (int channel = 0; channel < meters.Length; channel++)
            meters[channel] = new(options, layout.IsComplex, order, response);
        TimeSeries.ReadSideBySide(signal, terminal, (channel, samples) => meters[channel].Add(samples));
        if (!Array.TrueForAll(meters, meter => meter.IsFinite))
            throw TimeSeries.TooLarge(signal);
        var results = Array.ConvertAll(meters, meter => meter.Result());
        if (Array.TrueForAll(results, result => result is null))
        {
            throw signal.Source.Fault("no tone stands clear of its noise, or a segment has too few periods of one. " +
                "To measure noise, use spectrum --density.");
        }

        foreach (var (channel, result) in results.Index())
        {
            string place = layout.Channels == 1 ? signal.Name : $"{signal.Name}, {layout.LabelOf(channel)}";
            foreach (string note in result?.Notes ?? ["no tone stands clear of its noise."])
                terminal.Report($"{place}: {note}");
        }
        var source = new SegmentedSignal(signal.Name, layout, signal.Frames ?? 0, options, meters[0].Segments);
        if (parsed.GetValue(json))
            MeasurementReport.WriteJson(source, results, terminal.Output);
        else
            MeasurementReport.WriteText(source, results, terminal.Output);
        return ExitStatus.Success;
    }

    private WelchOptions Segments(ParseResult parsed, Signal signal)
    {
        const int Shortest = PeakFinder.ShortestJudged;
        if (signal.CountFrames(Shortest) is < Shortest and long frames)
            throw signal.Source.Fault($"it has {frames} samples, and a measurement needs at least {Shortest}.");
        var options = AnalysisOptions.Segments(
            parsed, segment, Shortest, signal, () => Math.Max(Shortest, TimeSeries.UsualSegment(signal)), terminal);
        return options with { Overlap = 0, Detrend = Detrend.Constant };
    }
}
