namespace Twiddle.Cli;

/// <summary>What <c>spectrum</c> prints for a person: what was read, a chart and the peaks.</summary>
internal static class SpectrumText
{
    public static void Write(Spectrum spectrum, Terminal terminal)
    {
        var (output, layout, unit) = (terminal.Output, spectrum.Layout, Scale.FrequencyUnit(spectrum.Layout));
        string channels = layout.Channels > 1 ? $"{layout.Channels} channels of " : "";
        string timing = layout.SampleRate is { } rate ? $" at {Readable.Number(rate, 9)} Hz ({Readable.Number(spectrum.Frames / rate, 4)} s)" : "";
        string segments = spectrum.Segments == 1 ? "one segment" : $"the mean of {spectrum.Segments} segments";
        output.WriteLine($"{Terminal.Printable(spectrum.Name)}: {channels}{spectrum.Frames} {(layout.IsComplex ? "complex " : "")}samples{timing}");
        output.WriteLine($"{spectrum.Options.Window} window, {segments} of {spectrum.Options.SegmentLength}, bins {Readable.Number(spectrum.Resolution, 4)} {unit} apart");
        output.WriteLine();
        TerminalChart.Write(spectrum, terminal);

        string heading = $"Frequency ({unit})";
        output.WriteLine(spectrum.Peaks.Count == 0 ? "No peaks." : $"{heading}   Amplitude   Level (dB){(layout.Channels > 1 ? "   Channel" : "")}");
        foreach (var peak in spectrum.Peaks)
        {
            string channel = layout.Channels > 1 ? $"   {Terminal.Printable(layout.NameOf(peak.Channel))}" : "";
            double level = Math.Round(Decibels.OfAmplitude(peak.Amplitude), 1) + 0;
            output.WriteLine($"{Readable.Frequency(peak.Frequency, spectrum.Resolution).PadLeft(heading.Length)}{Readable.Number(peak.Amplitude, 4),12}{level,13:F1}{channel}");
        }
    }
}
