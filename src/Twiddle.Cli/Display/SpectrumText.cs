namespace Twiddle.Cli;

/// <summary>What <c>spectrum</c> prints for a person: what was read, a chart and the peaks.</summary>
internal static class SpectrumText
{
    public static void Write(Spectrum spectrum, FrequencyAxis axis, Terminal terminal)
    {
        var output = terminal.Output;
        output.WriteLine(SourceText.Signal(spectrum.Source));
        output.WriteLine(SourceText.Bins(spectrum.Source));
        output.WriteLine();
        TerminalChart.Write(spectrum, axis, terminal);
        if (spectrum.Scale.IsDensity)
            WriteNoise(spectrum, axis, output);
        if (spectrum.Peaks is [])
            WriteNoPeaks(spectrum, axis, output);
        else
            WritePeaks(spectrum, axis, output);
    }

    private static void WriteNoPeaks(Spectrum spectrum, FrequencyAxis axis, TextWriter output)
    {
        output.WriteLine("No peaks.");
        double[] values = spectrum.Values.MaxBy(channel => channel.Max())!;
        if (spectrum.MostPeaks == 0 || values.Max() == values.Min())
            return;
        double frequency = axis.Center + spectrum.Frequencies[Array.IndexOf(values, values.Max())];
        output.WriteLine($"The highest bin, at {Readable.Frequency(frequency, spectrum.Resolution)} " +
            $"{Scale.FrequencyUnit(spectrum.Layout)}, is no tone that stands clear of the noise near it.");
        output.WriteLine("A tone that wanders needs a shorter --segment, and tones that crowd need a longer one.");
    }

    private static void WriteNoise(Spectrum spectrum, FrequencyAxis axis, TextWriter output)
    {
        var layout = spectrum.Layout;
        string unit = new Scale(IsDensity: true, IsDecibels: true).Unit(layout)!;
        string held = spectrum.Source.Options.Averaging == Averaging.Maximum ? ", at its maxima" : "";
        static string Level(double density) => Readable.Fixed(Decibels.OfPower(density), 1);
        string Place(NoiseLevel level) => $"{Level(level.Density)} dB near " +
            $"{Readable.Number(axis.Center + level.Frequency, axis.Center == 0 ? 3 : 7)} {Scale.FrequencyUnit(layout)}";
        foreach (var (channel, noise) in spectrum.Noise.Index())
        {
            string name = layout.Channels > 1 ? $" of {layout.LabelOf(channel)}" : "";
            string range = noise.IsFlat ? "" : $" at the median, from {Place(noise.Lowest)} to {Place(noise.Highest)}";
            output.WriteLine(Terminal.Printable($"Noise density{name}{held}: {Level(noise.Typical)} {unit}{range}"));
        }
        output.WriteLine();
    }

    private static void WritePeaks(Spectrum spectrum, FrequencyAxis axis, TextWriter output)
    {
        var layout = spectrum.Layout;
        string heading = axis.Center == 0 ? $"Frequency ({Scale.FrequencyUnit(layout)})" : "From centre (Hz)";
        string trueHeading = axis.Center == 0 ? "" : "     Frequency (Hz)";
        string channelHeading = layout.Channels > 1 ? "   Channel" : "";
        string levelHeading = $"   Level ({new Scale(IsDensity: false, IsDecibels: true).Unit(layout)})";
        output.WriteLine($"{heading}   Amplitude{Terminal.Printable(levelHeading)}{trueHeading}{channelHeading}");

        string Under(string title, double frequency) =>
            title is "" ? "" : Readable.Frequency(frequency, spectrum.Resolution).PadLeft(title.Length);
        foreach (var peak in spectrum.Peaks)
        {
            string level = Readable.Fixed(Decibels.OfAmplitude(peak.Amplitude), 1).PadLeft(levelHeading.Length);
            string channel = layout.Channels > 1 ? $"   {Terminal.Printable(layout.NameOf(peak.Channel))}" : "";
            output.Write($"{Under(heading, peak.Frequency)}{Readable.Number(peak.Amplitude, 4),12}{level}");
            output.WriteLine($"{Under(trueHeading, axis.Center + peak.Frequency)}{channel}");
        }
    }
}
