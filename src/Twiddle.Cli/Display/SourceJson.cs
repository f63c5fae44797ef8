using System.Text;
using System.Text.Json;

namespace Twiddle.Cli;

/// <summary>What every <c>--json</c> of a signal has: what was read, how it was cut, and its channels.</summary>
internal static class SourceJson
{
    public static void Write(
        SegmentedSignal source,
        TextWriter output,
        Action<Utf8JsonWriter> writeWhole,
        Action<Utf8JsonWriter, int> writeChannel)
    {
        using var bytes = new MemoryStream();
        using var json = new Utf8JsonWriter(bytes, new() { Indented = true });
        json.WriteStartObject();
        json.WriteNumber("sampleRate", source.Options.SampleRate);
        if (source.Layout.CenterFrequency is { } center)
            json.WriteNumber("centerFrequency", center);
        json.WriteString("frequencyUnit", Scale.FrequencyUnit(source.Layout));
        json.WriteNumber("samples", source.Frames);
        json.WriteNumber("segmentLength", source.Options.SegmentLength);
        json.WriteNumber("segments", source.Segments);
        writeWhole(json);
        json.WriteStartArray("channels");
        for (int channel = 0; channel < source.Layout.Channels; channel++)
        {
            json.WriteStartObject();
            json.WriteString("name", source.Layout.NameOf(channel));
            writeChannel(json, channel);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        output.WriteLine(Encoding.UTF8.GetString(bytes.ToArray()));
    }
}
