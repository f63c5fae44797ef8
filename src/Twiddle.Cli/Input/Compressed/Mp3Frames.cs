namespace Twiddle.Cli;

/// <summary>Where the frames of sound lie in an MP3 file.</summary>
internal sealed record Mp3Audio(long Start, long End, long Frames, Mp3Summary? Summary);

/// <summary>Walks the frames of an MPEG audio file. The decoder passes over damage in silence, which would shift all later samples.</summary>
internal static class Mp3Frames
{
    private const int Lookahead = 192;

    // Kilobits a second for each bit-rate index (ISO/IEC 11172-3 and 13818-3).
    private static readonly int[][] BitRates =
    [
        [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448, 0],
        [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 0],
        [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0],
        [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256, 0],
        [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0],
    ];

    /// <summary>FF FE is a valid start of a frame too, but is far more often the byte-order mark of a table.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head) => TagLength(head) > 0 || (head is [0xFF, not 0xFE, ..] && Frame(head).Length > 0);

    /// <summary>Finds the audio, if its frames follow one another to its end.</summary>
    public static Mp3Audio Check(Stream stream, ByteSource source)
    {
        long end = stream.Length, position = 0, start = 0, frames = 0;
        Mp3Summary? summary = null;
        (int Rate, bool IsMono) first = default;
        Span<byte> buffer = stackalloc byte[Lookahead];
        while (position < end)
        {
            stream.Position = position;
            var bytes = buffer[..stream.ReadAtLeast(buffer, Lookahead, throwOnEndOfStream: false)];
            var (length, format) = Frame(bytes);
            if (length > 0)
            {
                if (frames++ == 0)
                {
                    (first, summary) = (format, Mp3Summary.Read(bytes));
                    start = summary is null ? position : position + length;
                }
                if (format != first)
                    throw source.Fault($"its sample rate or its channels change at byte {position:N0}.");
                position += length;
            }
            else if (frames > 0 && (bytes.StartsWith("TAG"u8) || bytes.StartsWith("APETAGEX"u8) || bytes.StartsWith("LYRICS"u8)))
                break;
            else if (TagLength(bytes) is > 0 and int tag)
                position += tag;
            else if (bytes[0] == 0)
                position += bytes.IndexOfAnyExcept((byte)0) is >= 0 and int zeros ? zeros : bytes.Length;
            else
                throw source.Fault($"the file is damaged, or is not MP3: there is no frame at byte {position:N0}.");
        }
        if (position > end || frames < summary?.Frames)
            throw source.Fault($"the file is truncated: it ends {(position > end ? "inside a frame or a tag" : $"after {frames} of {summary?.Frames} frames")}.");
        return frames > 0 ? new(start, position, frames - (summary is null ? 0 : 1), summary) : throw source.Fault("it holds no samples.");
    }

    private static (int Length, (int Rate, bool IsMono) Format) Frame(ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [0xFF, >= 0xE0, _, _, ..])
            return default;
        int version = bytes[1] >> 3 & 3, layer = 4 - (bytes[1] >> 1 & 3), rateIndex = bytes[2] >> 2 & 3, padding = bytes[2] >> 1 & 1;
        if (version == 1 || layer == 4 || rateIndex == 3)
            return default;
        bool isMpeg1 = version == 3;
        int rate = (rateIndex == 0 ? 44100 : rateIndex == 1 ? 48000 : 32000) / (isMpeg1 ? 1 : version == 2 ? 2 : 4);
        int bitRate = 1000 * BitRates[isMpeg1 ? layer - 1 : layer == 1 ? 3 : 4][bytes[2] >> 4];
        int length = layer == 1 ? 4 * (12 * bitRate / rate + padding) : (layer == 3 && !isMpeg1 ? 72 : 144) * bitRate / rate + padding;
        return (bitRate == 0 ? 0 : length, (rate, bytes[3] >> 6 == 3));
    }

    private static int TagLength(ReadOnlySpan<byte> bytes) => bytes.Length >= 10 && bytes.StartsWith("ID3"u8) && bytes[3] <= 4
        ? ((bytes[5] & 0x10) == 0 ? 10 : 20) + ((bytes[6] & 0x7F) << 21 | (bytes[7] & 0x7F) << 14 | (bytes[8] & 0x7F) << 7 | (bytes[9] & 0x7F))
        : 0;
}
