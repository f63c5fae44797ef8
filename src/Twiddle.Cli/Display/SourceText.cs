namespace Twiddle.Cli;

/// <summary>The lines that tell a person what was read, and how it was cut.</summary>
internal static class SourceText
{
    public static string Signal(SegmentedSignal source)
    {
        var layout = source.Layout;
        string channels = layout.Channels > 1 ? $"{layout.Channels} channels of " : "";
        string samples = $"{source.Frames} {(layout.IsComplex ? "complex samples" : "samples")}";
        string timing = layout.SampleRate is { } rate
            ? $" at {Readable.Number(rate, 9)} Hz ({Readable.Number(source.Frames / rate, 4)} s)"
            : "";
        string center = layout is { SampleRate: not null, CenterFrequency: { } hertz and not 0 }
            ? $", centred on {Readable.Hertz(hertz, 12)}"
            : "";
        return $"{Terminal.Printable(source.Name)}: {channels}{samples}{timing}{center}";
    }

    public static string Segments(SegmentedSignal source)
    {
        string segments = source.Segments == 1 ? "one segment" : $"the {source.Average} of {source.Segments} segments";
        return $"{segments} of {source.Options.SegmentLength}";
    }

    public static string Bins(SegmentedSignal source) => $"{source.Options.Window} window, {Segments(source)}, " +
        $"bins {Readable.Number(source.Resolution, 4)} {Scale.FrequencyUnit(source.Layout)} apart";
}
