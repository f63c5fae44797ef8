using System.Text.Json;

namespace Twiddle.Cli;

/// <summary>What <c>measure</c> prints. A channel without a tone has no measurement.</summary>
internal static class MeasurementReport
{
    private static readonly (string Name, Func<Measurement, double> Of)[] Figures =
    [
        ("fundamental", result => result.Fundamental),
        ("amplitude", result => result.Amplitude),
        ("thd", result => result.Thd),
        ("snr", result => result.Snr),
        ("sinad", result => result.Sinad),
        ("sfdr", result => result.Sfdr),
    ];

    public static void WriteJson(SegmentedSignal source, Measurement?[] results, TextWriter output)
    {
        SourceJson.Write(source, output, writeWhole: _ => { }, WriteChannel);

        void WriteChannel(Utf8JsonWriter json, int channel)
        {
            foreach (var (name, figure) in Figures)
            {
                if (results[channel] is { } result)
                    json.WriteNumber(name, figure(result));
                else
                    json.WriteNull(name);
            }
        }
    }

    public static void WriteText(SegmentedSignal source, Measurement?[] results, TextWriter output)
    {
        var layout = source.Layout;
        output.WriteLine(SourceText.Signal(source));
        output.WriteLine($"A tone and its harmonics, fitted to {SourceText.Segments(source)}");
        output.WriteLine();
        string[] headings =
        [
            $"Fundamental ({Scale.FrequencyUnit(layout)})",
            new Scale(IsDensity: false, IsDecibels: false).AxisLabel(layout),
            "THD (dB)", "SNR (dB)", "SINAD (dB)", "SFDR (dB)",
        ];
        string[] Cells(Measurement? result) => result is null ? Array.ConvertAll(headings, _ => "-") :
        [
            Readable.Frequency(result.Fundamental, source.Resolution),
            Readable.Number(result.Amplitude, 5),
            .. Figures[2..].Select(figure => Readable.Fixed(figure.Of(result), 2)),
        ];
        string[] Row(string[] cells, string channel) => layout.Channels > 1 ? [.. cells, channel] : cells;
        var rows = results.Select((result, channel) => Row(Cells(result), layout.NameOf(channel)));
        TextTable.Write(output, [Row(headings, "Channel"), .. rows]);
    }
}
