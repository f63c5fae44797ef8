using System.CommandLine;
using System.CommandLine.Parsing;

namespace Twiddle.Cli;

/// <summary>A FILE argument, and the options that settle how it is read.</summary>
internal sealed class InputOptions
{
    // The options that a second file has for itself.
    private static readonly string[] OwnOptions =
        ["column", "iq", "array", "sheet", "time", "time-unit", "lines", "format", "channels", "layout"];

    private readonly Argument<string> file;
    private readonly Option<string> column, time, lines, array;
    private readonly Choice format, decimalMark, missing, timeUnit, uneven, layout;
    private readonly NumberOption rate, start, end, channels;
    private readonly Option<bool?> iq;
    private readonly InputOptions? first;
    private readonly string prefix;
    private readonly bool isTimeSeries;

    /// <summary>
    /// A second file shares the rate, the decimal mark and the treatment of missing samples with the
    /// <paramref name="first"/>. Where the two are compared, and not convolved, it shares the stretch too.
    /// </summary>
    public InputOptions(Command command, InputOptions? first = null)
    {
        (this.first, prefix) = (first, first is null ? "--" : "--second-");
        isTimeSeries = command is not (FftCommand or TrigonometricCommand or ConvolveCommand);
        var sharer = isTimeSeries ? first : null;
        string Help(string text) => first is null ? text : "The same for the second file.";
        file = new(first is null ? "FILE" : "FILE2")
        {
            Description = Help("Audio, a radio recording, an array or a table; - is standard input."),
        };
        column = new(prefix + "column")
        {
            HelpName = "NAME",
            Description = Help("Read only this column or channel: a name, or a number from 1."),
        };
        time = new(prefix + "time")
        {
            HelpName = "NAME|none",
            Description = Help("The column of a table that holds the times."),
        };
        lines = new(prefix + "lines")
        {
            HelpName = "FIRST-LAST",
            Description = Help("The lines of a table that hold samples, such as 5-1004 or 5-."),
        };
        string formats = $"The format, where the file does not show it: {string.Join(", ", SignalFile.Formats)}.";
        format = new(prefix + "format", Help(formats), SignalFile.Formats) { HelpName = "NAME" };
        rate = first?.rate ?? new(
            "--rate", "HZ", "The sample rate, in place of the file's own. A table's rows are then even.");
        decimalMark = first?.decimalMark ?? new("--decimal", "The decimal mark of a table.", "point", "comma");
        missing = first?.missing ?? new(
            "--missing",
            "What to do about a missing sample in a table. [default: refuse]",
            "refuse", "zero", "interpolate");
        array = new(prefix + "array", prefix + "sheet")
        {
            HelpName = "NAME",
            Description =
                Help("The array of an .npz or .mat file, or the sheet of a workbook: a name, or a number from 1."),
        };
        timeUnit = new(prefix + "time-unit", Help("The unit of times that name none."), TimeUnit.Names);
        layout = new(
            prefix + "layout",
            Help("A table's channels lie down its columns or along its rows, or it is one signal with several " +
                "numbers a line."),
            "columns", "rows", "wrapped");
        channels = new(prefix + "channels", "N", Help("The channels of raw samples. [default: 1]"));
        start = sharer?.start
            ?? new(prefix + "start", "S", Help("Read from this many seconds after the first sample."));
        end = sharer?.end ?? new(prefix + "end", "S", Help("Read up to this many seconds after the first sample."));
        uneven = first?.uneven ?? new(
            "--uneven",
            "How uneven times are put on an even grid; hold suits a row at each edge. [default: interpolate]",
            "interpolate", "hold", "refuse");
        iq = new(prefix + "iq") { Description = Help("Two channels are I and Q: one complex signal.") };
        command.Add(file);
        Option[] options = first is null
            ? [rate, start, end, column, iq, array, layout, time, timeUnit, uneven, lines, format, channels,
                decimalMark, missing]
            : [.. sharer is null ? [start, end] : (Option[])[],
                column, iq, array, layout, time, timeUnit, lines, format, channels];
        foreach (var option in options)
            command.Add(option);
    }

    /// <summary>A second file that a command lets the user leave out is the first again.</summary>
    public string Path(ParseResult parsed) => parsed.GetValue(file) ?? first!.Path(parsed);

    public Signal Open(ParseResult parsed, Terminal terminal)
    {
        var stretch = (Start: start.Seconds(parsed), End: end.Seconds(parsed));
        if (stretch.End <= (stretch.Start ?? 0))
            throw new InputException($"{end.Name} must be later than {start.Name}, which is {stretch.Start ?? 0} s.");
        var settings = new ReadSettings
        {
            Format = parsed.GetValue(format),
            Rate = rate.Hertz(parsed),
            Column = parsed.GetValue(column),
            IsIq = parsed.GetValue(iq),
            IsTimeSeries = isTimeSeries || stretch != default,
            NamesAxes = parsed.CommandResult.Children.Any(child => child is OptionResult { Option.Name: "--axes" }),
            Stretch = stretch,
            Channels = channels.Whole(parsed, 1, Limits.Channels),
            Layout = parsed.GetValue(layout) is null ? null : layout.Member<TableLayout>(parsed),
            Time = parsed.GetValue(time),
            TimeUnit = parsed.GetValue(timeUnit),
            Uneven = parsed.GetValue(uneven) is null ? null : uneven.Member<UnevenTimes>(parsed),
            ArrayName = parsed.GetValue(array),
            DecimalMark = parsed.GetValue(decimalMark) switch { "point" => '.', "comma" => ',', _ => null },
            Lines = parsed.GetValue(lines) is { } range ? ParseLines(range) : default,
            Missing = missing.Member<MissingSamples>(parsed),
            Note = note => terminal.Report(WithOwnOptions(note)),
        };
        if (settings.Rate is < 1e-30 or > 1e30)
            throw new InputException("--rate must be above 0: from 1e-30 to 1e30 Hz.");
        try
        {
            return SignalFile.Open(ByteSource.Open(Path(parsed), terminal), settings);
        }
        catch (InputException fault)
        {
            throw new InputException(WithOwnOptions(fault.Message));
        }
    }

    // The readers name the options of a first file.
    private string WithOwnOptions(string message) =>
        OwnOptions.Aggregate(message, (text, name) => text.Replace($" --{name} ", $" {prefix}{name} "));

    private (int? First, int? Last) ParseLines(string range)
    {
        static int? LineOf(string end) => end is "" ? null : int.TryParse(end, out int line) ? line : 0;
        int?[] ends = Array.ConvertAll(range.Split('-'), LineOf);
        // From the top of the file, the first sample is found as usual.
        return ends is [not 0 and var first, not 0 and var last] && !(first > last)
            ? (first == 1 ? null : first, last)
            : throw new InputException($"{lines.Name} needs line numbers such as 5-1004, 5- or 1-1004, not '{range}'.");
    }
}
