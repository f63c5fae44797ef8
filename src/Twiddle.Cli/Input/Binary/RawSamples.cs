namespace Twiddle.Cli;

/// <summary>Little-endian samples with no header: real ones, or I and Q in turn as radios record them.</summary>
internal static class RawSamples
{
    private static readonly string[] Real = ["s16", "s24", "s32", "f32", "f64"];
    private static readonly string[] Complex = ["cf32", "cf64", "cs16", "cs8", "cu8"];

    public static string[] Formats => [.. Real, .. Complex];

    public static string Advice =>
        $"For raw samples give --format {string.Join('|', Real)} with --rate HZ, and --channels N if there are " +
        $"several; for I/Q give --format {string.Join('|', Complex)}.";

    public static string? FormatOf(string extension) => extension switch
    {
        "cfile" or "fc32" => "cf32",
        "sc16" or "ci16" => "cs16",
        "sc8" or "ci8" => "cs8",
        _ => Formats.Contains(extension) ? extension : null,
    };

    public static Signal Open(ByteSource source, string format, int channels)
    {
        var layout = new Layout(channels == 1 ? [] : [channels], IsComplex: Complex.Contains(format))
        {
            Unit = format is ['s', ..] ? Layout.FullScale : null,
        };
        return new BinarySignal(source, layout, EncodingOf(format.TrimStart('c')), bytes: null);
    }

    private static SampleEncoding EncodingOf(string number) => (number[0], int.Parse(number[1..]) / 8) switch
    {
        ('f', int bytes) => new(NumberKind.Float, bytes),
        ('s', int bytes) => SampleEncoding.FullScale(NumberKind.Signed, bytes),
        // An RTL-SDR's zero lies between 127 and 128.
        _ => new(NumberKind.Unsigned, 1, Scale: 1 / 127.5, Offset: 127.5),
    };
}
