namespace Twiddle.Cli;

/// <summary>Opens a file of any format. Its first bytes tell which; its name counts where they do not.</summary>
internal static class SignalFile
{
    public static readonly string[] Formats =
    [
        "wav", "aiff", "flac", "mp3", "ogg", "opus", "ffmpeg",
        "npy", "npz", "mat", "xlsx", "table", "sigmf", .. RawSamples.Formats,
    ];

    public static Signal Open(ByteSource source, ReadSettings settings)
    {
        Signal? signal = null;
        try
        {
            source.Listener = settings.Note;
            if (source.Head.IsEmpty)
                throw source.Fault("it is empty.");
            string format = settings.Format ?? Detect(source);
            if (settings.Channels is not null && !RawSamples.Formats.Contains(format))
                throw source.Fault($"the option --channels is for raw samples. {RawSamples.Advice}");
            signal = format switch
            {
                "wav" => WavReader.Open(source),
                "aiff" => AiffReader.Open(source),
                "flac" or "mp3" or "ogg" or "opus" => CompressedAudio.Open(source),
                "ffmpeg" => InstalledFfmpeg.Open(source, OtherAudio.Describe(source.Head) ?? "audio of another format"),
                "npy" => NpyReader.Open(source, settings),
                "npz" or "mat" or "xlsx" => ArrayFile.Open(source, settings),
                "table" => TableReader.Open(source, settings),
                "sigmf" => SigmfReader.Open(source, settings),
                var raw => RawSamples.Open(source, raw, settings.Channels ?? 1),
            };
            if (settings.Rate is { } rate)
                signal.Layout = signal.Layout with { SampleRate = rate };
            if (signal.IsArray)
                signal = ArrayLayout.Settle(signal, settings);
            else if (settings.Layout is not (null or TableLayout.Columns) && signal is not TableSignal)
                throw source.Fault("the option --layout is for tables and arrays.");
            ChannelPair.Settle(signal, settings);
            if (settings.Column is { } column && signal is not TableSignal)
                signal = SelectedChannel.Of(signal, column);
            return settings.Stretch == default
                ? signal
                : Stretch.Of(signal, settings.Stretch.Start ?? 0, settings.Stretch.End);
        }
        catch
        {
            signal?.Dispose();
            source.Dispose();
            throw;
        }
    }

    private static string Detect(ByteSource source)
    {
        var head = source.Head;
        string extension = Path.GetExtension(source.Name).TrimStart('.').ToLowerInvariant();
        if (SigmfReader.Recognises(extension))
            return "sigmf";
        if (WavReader.Recognises(head))
            return "wav";
        if (AiffReader.Recognises(head))
            return "aiff";
        if (head.StartsWith(NpyHeader.Magic))
            return "npy";
        if (RawSamples.FormatOf(extension) is { } raw)
            return raw;
        if (ArrayFile.FormatOf(source) is { } arrays)
            return arrays;
        if (CompressedAudio.FormatOf(head) is { } compressed)
            return compressed;
        if (OtherAudio.Describe(head) is not null)
            return "ffmpeg";
        UnreadFormats.Refuse(source);
        return extension switch
        {
            "wav" or "aiff" or "flac" or "mp3" or "ogg" or "opus" or "npy" => extension,
            "aif" or "aifc" => "aiff",
            "mp2" => "mp3",
            _ => OtherAudio.HasExtension(extension) ? "ffmpeg" : "table",
        };
    }
}
