using System.Text.Json;

namespace Twiddle.Cli;

/// <summary>What <c>spectrum --json</c> prints.</summary>
internal static class SpectrumJson
{
    public static void Write(Spectrum spectrum, TextWriter output)
    {
        SourceJson.Write(spectrum.Source, output, WriteWhole, WriteChannel);

        void WriteWhole(Utf8JsonWriter json)
        {
            json.WriteString("window", spectrum.Source.Options.Window.ToString());
            json.WriteString("average", spectrum.Source.Average);
            json.WriteNumber("resolution", spectrum.Resolution);
            WritePeaks(json, spectrum.Peaks);
        }

        void WriteChannel(Utf8JsonWriter json, int channel)
        {
            json.WriteNumber("noiseDensity", Decibels.OfPower(spectrum.Noise[channel].Typical));
            WritePeaks(json, spectrum.ChannelPeaks[channel]);
        }
    }

    private static void WritePeaks(Utf8JsonWriter json, List<Peak> peaks)
    {
        json.WriteStartArray("peaks");
        foreach (var peak in peaks)
        {
            json.WriteStartObject();
            json.WriteNumber("frequency", peak.Frequency);
            json.WriteNumber("amplitude", peak.Amplitude);
            json.WriteNumber("decibels", Decibels.OfAmplitude(peak.Amplitude));
            json.WriteNumber("channel", peak.Channel + 1);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
