using System.CommandLine;

namespace Twiddle.Cli;

internal sealed class TransferCommand : CommandWithExamples
{
    // Coherence means little without many segments, so by default a signal is at least this many lengths of one.
    private const int FewestLengths = 16, ShortestSegment = 16, LongestSegment = 1 << 16;

    private readonly Terminal terminal;
    private readonly InputOptions first, second;
    private readonly AnalysisOptions analysis;
    private readonly ResultOptions results;

    public TransferCommand(Terminal terminal)
        : base("transfer", "Measure gain, phase and coherence from the first channel or file to the second.")
    {
        results = new(this, "the three curves", "the frequency, gain, phase and coherence of every bin");
        Add(new Option<bool>("--db") { Description = "The gain is in decibels with or without it." });
        (this.terminal, analysis, first) = (terminal, new(this), new(this));
        second = new(this, first);
        Arguments[^1].Arity = ArgumentArity.ZeroOrOne;
    }

    public override IEnumerable<string> Examples =>
    [
        "twiddle transfer in-and-out.wav --log-frequency --plot response.png",
        "twiddle transfer sent.wav received.wav --segment 4096 -o response.csv",
        "twiddle transfer shaker.csv --column Force --second-column Acceleration",
    ];

    protected override int Run(ParseResult parsed)
    {
        var (picture, destination) = results.Files(parsed, terminal);
        // A second column of the same file is read as a second file.
        bool hasSecond = parsed.GetResult(Arguments[^1]) is { Tokens.Count: > 0 }
            || Options.Any(option => option.Name.StartsWith("--second-", StringComparison.Ordinal)
                && parsed.GetResult(option) is { Implicit: false });
        if (hasSecond && first.Path(parsed) == "-" && second.Path(parsed) == "-")
            throw new InputException("Standard input can be read only once. Give its two channels in order.");
        using Signal? a = first.Open(parsed, terminal), b = hasSecond ? second.Open(parsed, terminal) : null;
        var path = new ChannelPath(TimeSeries.Of(a, terminal), b is null ? null : TimeSeries.Of(b, terminal));

        var shorter = path.Shorter(samples: 2 * FewestLengths * LongestSegment);
        var options = analysis.Segments(parsed, shorter, () => UsualSegment(shorter), terminal);
        var layout = path.First.Layout;
        var transfer = new Transfer(path, options, analysis.Band(parsed, layout), terminal);
        var axis = analysis.Axis(parsed, layout, terminal);
        if (transfer.Source.Segments == 1)
            terminal.Report("With one segment the coherence is 1 whatever the signals. Give a shorter --segment.");

        // The plot appears only once the other file has been written too.
        string name = path.Name(file => Path.GetFileName(file));
        using var pending = picture is null ? null : TransferPlot.Draw(transfer, name, axis, picture);
        destination?.Write(transfer.ToArray());
        pending?.Commit();
        if (destination is not { Path: null })
            TransferText.Write(transfer, axis, terminal.Output);
        return ExitStatus.Success;
    }

    private static int UsualSegment(Signal signal)
    {
        long frames = signal.Frames ?? long.MaxValue;
        int longest = (int)Math.Clamp(frames / FewestLengths, ShortestSegment, LongestSegment);
        return (int)Math.Min(frames, 1 << int.Log2(longest));
    }
}
