using System.Text;

namespace Twiddle.Cli;

/// <summary>RIFF, RIFX and RF64 files. NAudio's reader needs to seek and knows no RIFX, so the chunks are walked here.</summary>
internal sealed class WavReader(ByteSource source)
{
    private const int Pcm = 1, IeeeFloat = 3, ALaw = 6, MuLaw = 7, Extensible = 0xFFFE, LongestFormat = 40;
    private readonly bool isBigEndian = source.Head.StartsWith("RIFX"u8);

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= 12 && Encoding.Latin1.GetString(head[..4]) is "RIFF" or "RIFX" or "RF64" or "BW64" && head[8..].StartsWith("WAVE"u8);

    public static Signal Open(ByteSource source) => Recognises(source.Head)
        ? new WavReader(source).ReadToSamples()
        : throw source.Fault("it does not start as a WAV file does. If it is of another format, name that with --format.");

    private BinarySignal ReadToSamples()
    {
        long fileSize = Number(source.ReadExactly(12, "its header"), 4, 4);
        long? longSize = null;
        byte[]? format = null;
        while (true)
        {
            if (source.Remaining == 0)
                throw source.Fault("the file is truncated: it has no 'data' chunk.");
            byte[] header = source.ReadExactly(8, "the header of a chunk");
            string id = Encoding.Latin1.GetString(header, 0, 4), part = $"its '{id}' chunk";
            long size = Number(header, 4, 4);
            if (header.AsSpan(0, 4).ContainsAnyExceptInRange((byte)' ', (byte)'~'))
                throw source.Fault($"the file is damaged: there is no chunk at byte {source.Position - 8}, where one should start.");
            if (id == "data")
            {
                var (layout, encoding) = ReadFormat(format ?? throw source.Fault("it has no 'fmt ' chunk before its samples."));
                long? bytes = size == uint.MaxValue && longSize > 0 ? longSize : IsPlaceholder(size, fileSize) ? null : size;
                return new(source, layout, encoding, bytes);
            }

            byte[] body = source.ReadExactly((int)Math.Min(size, LongestFormat), part);
            source.Skip(size - body.Length + size % 2, part);
            if (id == "fmt ")
                format = body;
            else if (id == "ds64" && body.Length >= 16)
                longSize = Number(body, 8, 8);
        }
    }

    // A program that writes to a pipe cannot go back to its header. It leaves zero there, or a size near 2 or 4 GiB.
    private bool IsPlaceholder(long size, long fileSize)
    {
        if (size == 0)
            return fileSize + 8 <= source.Position || fileSize >= int.MaxValue;
        bool isHuge = size is >= 0x7FFF0000 and <= 0x80000000 or >= 0xFFFF0000;
        return isHuge && (size == uint.MaxValue || !(size <= source.Remaining));
    }

    private (Layout, SampleEncoding) ReadFormat(byte[] format)
    {
        if (format.Length < 16 || (Number(format, 0, 2) == Extensible && format.Length < LongestFormat))
            throw source.Fault("its 'fmt ' chunk is too short.");
        long tag = Number(format, 0, 2), rate = Number(format, 4, 4);
        int channels = (int)Number(format, 2, 2), frameBytes = (int)Number(format, 12, 2), bits = (int)Number(format, 14, 2);
        // The first field of the sub-format's GUID is the tag. Some RIFX writers swap only its first two bytes.
        if (tag == Extensible)
            tag = Number(format, 24, 2) | Number(format, 26, 2);
        if (tag is not (Pcm or IeeeFloat or ALaw or MuLaw))
            throw source.Fault($"its samples are compressed (format 0x{tag:X4}). Convert it to PCM or float.");
        if (channels == 0 || rate == 0)
            throw source.Fault($"its header gives {channels} channels at {rate} Hz.");
        int bytes = frameBytes / channels;
        var encoding = (tag, bytes) switch
        {
            _ when frameBytes % channels != 0 || bits == 0 || bits > 8 * bytes => null,
            // Fewer bits stand at the top of their bytes, so the width alone gives the scale. Spare whole bytes may be at either end.
            _ when bits <= 8 * bytes - 8 && Number(format, 0, 2) != Extensible => null,
            (Pcm, 1) => SampleEncoding.FullScale(NumberKind.Unsigned, 1),
            (Pcm, <= 8) => SampleEncoding.FullScale(NumberKind.Signed, bytes, isBigEndian),
            (IeeeFloat, 4 or 8) => new(NumberKind.Float, bytes, isBigEndian),
            (ALaw, 1) => new(NumberKind.ALaw, 1),
            (MuLaw, 1) => new(NumberKind.MuLaw, 1),
            _ => null,
        };
        return (
            Layout.OfAudio(channels, rate),
            encoding ?? throw source.Fault($"its header is inconsistent: {channels} channels of {bits} bits in format {tag}, in frames of {frameBytes} bytes."));
    }

    private long Number(byte[] bytes, int start, int width)
    {
        long value = 0;
        for (int i = 0; i < width; i++)
            value = value << 8 | bytes[start + (isBigEndian ? i : width - 1 - i)];
        return value;
    }
}
