namespace Twiddle.Cli;

/// <summary>
/// What a decoder said that the user should hear. FFmpeg goes on after most faults, and only its log tells of them.
/// </summary>
internal sealed class DecoderLog
{
    private const int LongestQuote = 200;
    private static readonly string[] SignsOfLoss = ["corrupt", "truncat", "premature", "partial file"];
    private string? firstComplaint, barredFormat;
    private int soundStreams;
    private bool isPastInput, hasChangedFormat;

    /// <summary>Why a decoder that failed did so.</summary>
    public string Cause => barredFormat is null
        ? $"the file is damaged or of another format{Quote}"
        : $"ffmpeg takes it for '{barredFormat}', which is not among the formats known to name no other files. " +
            "If you trust it, convert it first: ffmpeg -i FILE out.wav";

    // The first complaint in brackets, after a space; or nothing.
    private string Quote => firstComplaint is null ? "" : $" ({firstComplaint})";

    /// <summary>Takes a line from a decoder that prints errors alone.</summary>
    public void AddError(string line)
    {
        // A line starts with its source and level, each in square brackets.
        while (line.StartsWith('[') && line.IndexOf("] ", StringComparison.Ordinal) is > 0 and int end)
            line = line[(end + 2)..];
        line = line.Trim().TrimEnd('.');
        if (line.Length > 0)
            firstComplaint ??= line[..Math.Min(line.Length, LongestQuote)];
    }

    /// <summary>Takes a line from the program ffmpeg, which marks each with its level.</summary>
    public void AddMarked(string line)
    {
        isPastInput |= Has("Stream mapping:");
        if (!isPastInput && line.StartsWith("[info]   Stream #0:", StringComparison.Ordinal) && Has(": Audio: "))
            soundStreams++;
        hasChangedFormat |= Has("frame changed from") || Has("audio parameters changed");
        // Such a line starts with the format's name, as in "[hls @ 0x55d0]".
        if (Has("Format not on whitelist"))
            barredFormat ??= line.TrimStart('[').Split(' ')[0];
        if (Has("[error] ") || Has("[fatal] ") || (Has("[warning] ") && SignsOfLoss.Any(Has)))
            AddError(line);

        bool Has(string text) => line.Contains(text, StringComparison.OrdinalIgnoreCase);
    }

    public void Tell(ByteSource source)
    {
        if (firstComplaint is not null)
            source.Note($"the file is truncated or damaged, so samples may be missing or wrong{Quote}.");
        if (soundStreams > 1)
            source.Note($"it has {soundStreams} streams of sound, and only the first is read.");
        if (hasChangedFormat)
            source.Note("its sample rate or its channels change, and ffmpeg converted the rest to those of the start.");
    }
}
