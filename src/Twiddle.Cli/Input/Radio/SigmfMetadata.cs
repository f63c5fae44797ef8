using System.Text.Json;

namespace Twiddle.Cli;

/// <summary>
/// A stretch of a SigMF recording. It starts at a frame of the data file, after some bytes that are not samples.
/// </summary>
/// <param name="Start">The number of frames before it in the data file.</param>
/// <param name="HeaderBytes">The bytes just before it that are not samples.</param>
/// <param name="Frequency">Where the radio was tuned.</param>
/// <param name="GlobalIndex">The frames that the radio had given before it, lost ones included.</param>
internal sealed record SigmfCapture(long Start, long HeaderBytes, double? Frequency, long? GlobalIndex);

/// <summary>What a .sigmf-meta file says of how to read its recording.</summary>
internal sealed class SigmfMetadata
{
    // The extensions that SigMF itself defines. They describe a recording, and none changes how its samples are read.
    private static readonly string[] KnownExtensions =
        ["adsb", "antenna", "capture_details", "signal", "spatial", "traceability", "wifi"];

    private readonly ByteSource source;

    private SigmfMetadata(ByteSource source, JsonElement root)
    {
        this.source = source;
        var global = Field(root, "global", JsonValueKind.Object)
            ?? throw source.Fault("it is not SigMF metadata: it has no 'global'.");
        Dataset = Field(global, "core:dataset", JsonValueKind.String)?.GetString();
        IsMetadataOnly = Field(global, "core:metadata_only") is { ValueKind: JsonValueKind.True };
        if (IsMetadataOnly && Dataset is null)
            throw source.Fault("it holds no samples: 'core:metadata_only' is set.");
        CheckExtensions(global);
        string type = Field(global, "core:datatype", JsonValueKind.String)?.GetString()
            ?? throw source.Fault("it has no 'core:datatype'.");
        Encoding = EncodingOf(type);
        TrailingBytes = Count(global, "core:trailing_bytes") ?? 0;
        Captures = ReadCaptures(root, firstIndex: Count(global, "core:offset") ?? 0);

        long channels = Count(global, "core:num_channels") ?? 1;
        if (channels is 0 or > Limits.Channels)
            throw source.Fault($"it has {channels:N0} channels; the limit is 1 to {Limits.Channels:N0}.");
        double? rate = Number(global, "core:sample_rate");
        if (rate is < 1e-30 or > 1e30)
            throw source.Fault($"its 'core:sample_rate' is {rate}.");
        Layout = new(channels == 1 ? [] : [(int)channels], IsComplex: type[0] == 'c')
        {
            SampleRate = rate,
            CenterFrequency = Center(),
        };
        NoteLostSamples();
    }

    public Layout Layout { get; }

    public SampleEncoding Encoding { get; }

    /// <summary>The name of the data file, where it is not the usual one.</summary>
    public string? Dataset { get; }

    /// <summary>Whether the data file was left out on purpose, if it is not there.</summary>
    public bool IsMetadataOnly { get; }

    public long TrailingBytes { get; }

    /// <summary>In order, and at least one.</summary>
    public List<SigmfCapture> Captures { get; }

    /// <summary>Reads the next <paramref name="length"/> bytes, or all the rest.</summary>
    public static SigmfMetadata Read(ByteSource source, long? length) =>
        Parse(source, length, root => new SigmfMetadata(source, root));

    /// <summary>The names of the recordings in a .sigmf-collection file.</summary>
    public static string[] ReadCollection(ByteSource source) => Parse<string[]>(source, length: null, root =>
    {
        // A recording is an object with a name, or in the first version a pair of a name and a hash.
        static JsonElement NameOf(JsonElement stream) => stream.ValueKind == JsonValueKind.Array
            ? stream.EnumerateArray().FirstOrDefault()
            : Member(stream, "name");
        static JsonElement Member(JsonElement parent, string name) =>
            parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var value) ? value : default;

        var streams = Member(Member(root, "collection"), "core:streams");
        JsonElement[] names =
            streams.ValueKind == JsonValueKind.Array ? [.. streams.EnumerateArray().Select(NameOf)] : [];
        return names is not [] && Array.TrueForAll(names, name => name.ValueKind == JsonValueKind.String)
            ? Array.ConvertAll(names, name => name.GetString()!)
            : throw source.Fault("it is a SigMF collection, but its 'core:streams' names no recordings.");
    });

    private static T Parse<T>(ByteSource source, long? length, Func<JsonElement, T> read)
    {
        length ??= source.Remaining;
        if (length > Limits.MetadataBytes)
            throw TooLarge();
        byte[] bytes = length is null ? [.. source.ReadToEnd("SigMF metadata")] : new byte[length.Value];
        int count = length is null ? bytes.Length : source.Read(bytes);
        if (count > Limits.MetadataBytes)
            throw TooLarge();
        try
        {
            // The reader follows a byte-order mark, which editors on Windows add.
            using var text = new StreamReader(new MemoryStream(bytes, 0, count));
            using var json = JsonDocument.Parse(text.ReadToEnd(), new() { AllowTrailingCommas = true });
            return read(json.RootElement);
        }
        catch (JsonException failure)
        {
            throw source.Fault($"its metadata is not valid JSON, at line {failure.LineNumber + 1}.");
        }
        catch (InvalidOperationException)
        {
            throw source.Fault("its metadata has text that is not valid Unicode.");
        }

        InputException TooLarge() =>
            source.Fault($"its metadata is larger than {Limits.MetadataBytes >> 20} MiB, the limit.");
    }

    private void CheckExtensions(JsonElement global)
    {
        // Before version 1 the extensions were an object, which could not require any.
        if (Field(global, "core:extensions") is not { ValueKind: JsonValueKind.Array } extensions)
            return;
        foreach (var extension in extensions.EnumerateArray())
        {
            string name = Field(extension, "name", JsonValueKind.String)?.GetString() ?? "";
            bool isOptional = Field(extension, "optional") is { ValueKind: JsonValueKind.True };
            if (!isOptional && !KnownExtensions.Contains(name))
            {
                throw source.Fault($"it needs the extension {Cell.Quote(name)}, which is not known and not optional. " +
                    "To read the samples without it, give the data file with --format and --rate.");
            }
        }
    }

    private SampleEncoding EncodingOf(string type)
    {
        string[] parts = type.Split('_');
        string number = parts[0] is ['c' or 'r', .. var rest] && parts is [_] or [_, "le" or "be"] ? rest : "";
        int bytes = number switch
        {
            "i8" or "u8" => 1,
            "i16" or "u16" or "f16" => 2,
            "i32" or "u32" or "f32" => 4,
            "i64" or "u64" or "f64" => 8,
            _ => throw source.Fault(
                $"its 'core:datatype' is '{type}', which is no sample type such as cf32_le, ci16_be or ru8."),
        };
        if (bytes > 1 && parts.Length == 1)
            source.Note($"its type '{type}' names no byte order, and is read as {type}_le.");
        bool isBigEndian = parts is [_, "be"];
        return number[0] == 'f'
            ? new(NumberKind.Float, bytes, isBigEndian)
            : SampleEncoding.FullScale(number[0] == 'i' ? NumberKind.Signed : NumberKind.Unsigned, bytes, isBigEndian);
    }

    private List<SigmfCapture> ReadCaptures(JsonElement root, long firstIndex)
    {
        List<SigmfCapture> captures = [];
        if (Field(root, "captures", JsonValueKind.Array) is { } array)
        {
            captures.AddRange(array.EnumerateArray().Select(capture => new SigmfCapture(
                Count(capture, "core:sample_start") ?? 0,
                Count(capture, "core:header_bytes") ?? 0,
                Number(capture, "core:frequency"),
                Count(capture, "core:global_index"))));
        }
        if (captures.Count == 0)
            return [new(0, 0, null, null)];
        if (captures.Zip(captures.Skip(1)).Any(pair => pair.First.Start > pair.Second.Start))
            throw source.Fault("its captures are not in the order of their 'core:sample_start'.");
        // In a part of a longer recording, some writers count from the start of the whole and some from that of the
        // part.
        long origin = captures[0].Start >= firstIndex ? firstIndex : 0;
        return captures.ConvertAll(capture => capture with { Start = capture.Start - origin });
    }

    private double? Center()
    {
        double[] centers = [.. Captures.Select(capture => capture.Frequency).OfType<double>().Distinct()];
        if (centers.Length > 1)
        {
            source.Note($"the radio was tuned to {centers.Length:N0} frequencies in turn, " +
                $"from {centers.Min()} to {centers.Max()} Hz. " +
                "The captures are joined, and frequencies are relative to the centre of each.");
        }
        return centers is [var only] ? only : null;
    }

    private void NoteLostSamples()
    {
        int gaps = Captures.Zip(Captures.Skip(1)).Count(pair =>
            pair.Second.GlobalIndex - (pair.First.GlobalIndex ?? pair.First.Start)
                > pair.Second.Start - pair.First.Start);
        if (gaps > 0)
            source.Note($"samples were lost before {gaps:N0} of its captures, which are joined with no gap.");
    }

    private JsonElement? Field(JsonElement parent, string name, JsonValueKind? kind = null)
    {
        if (parent.ValueKind != JsonValueKind.Object)
            throw source.Fault($"it is not SigMF metadata: there is no object where '{name}' belongs.");
        if (!parent.TryGetProperty(name, out var value) || value.ValueKind == JsonValueKind.Null)
            return null;
        return kind is null || value.ValueKind == kind
            ? value
            : throw source.Fault($"its '{name}' is not a JSON {kind.Value.ToString().ToLowerInvariant()}.");
    }

    private double? Number(JsonElement parent, string name)
    {
        double? number = Field(parent, name, JsonValueKind.Number)?.GetDouble();
        return double.IsFinite(number ?? 0) ? number : throw source.Fault($"its '{name}' is too large.");
    }

    private long? Count(JsonElement parent, string name) => Number(parent, name) switch
    {
        null => null,
        >= 0 when parent.GetProperty(name).TryGetInt64(out long exact) => exact,
        >= 0 and < long.MaxValue and double number when double.IsInteger(number) => (long)number,
        // A radio's clock may count past that, and a gap cannot be told from it then.
        >= long.MaxValue when name == "core:global_index" => null,
        var number => throw source.Fault($"its '{name}' is {number}, which is not a count."),
    };
}
