using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace Twiddle.Cli;

/// <summary>
/// Walks the frames of a FLAC file (RFC 9639). A frame does not state its length: it ends at the next header before
/// which its checksum comes out.
/// </summary>
internal sealed class FlacFrames(ByteWindow file, ByteSource source)
{
    // The marker, and the header and body of the block that describes the stream.
    public const int HeadLength = 4 + 4 + 34;

    private const int LastBlockFlag = 0x80, CommentBlock = 4, LongestHeader = 16;

    // Sound can look like a header by chance, but not this often within one frame.
    private const int MostFalseHeaders = 8;

    private static readonly Checksum HeaderSum = new(8, 0x07), FrameSum = new(16, 0x8005);
    private static readonly uint[] UsualMasks = [0x4, 0x3, 0x7, 0x33, 0x607, 0x60F, 0x70F, 0x63F];
    private readonly CheckedAudio audio = new(source, "flac") { IsLossless = true };
    private int channels;

    public static (int Channels, int Rate) FormatOf(ReadOnlySpan<byte> head) =>
        ((head[20] >> 1 & 7) + 1, BinaryPrimitives.ReadInt32BigEndian(head[18..]) >>> 12);

    public static uint UsualMask(int channels) => UsualMasks[channels - 1];

    public CheckedAudio Check(long start)
    {
        byte[] head = file.At(start, HeadLength).ToArray();
        if (head.Length < HeadLength)
            throw source.Fault("the file is truncated: it ends inside its FLAC header.");
        channels = FormatOf(head).Channels;
        audio.ChannelMask = UsualMask(channels);
        long position = PassBlocks(start + 4);
        // The decoder is spared the pictures and comments.
        head[4] |= LastBlockFlag;
        audio.Header = head;

        while (SamplesAt(position) is { } samples && FindEnd(position) is { } end)
        {
            audio.Add(position, end);
            audio.LeastFrames += samples;
            position = end;
        }
        if (audio.IsEmpty && FindHeader(position + 1, variableFlag: 0) == file.End)
            throw source.Fault("it holds no samples: the file is truncated, or has no whole frame.");
        if (audio.IsEmpty)
            throw Damage.Inside(source, $"there is no whole frame at byte {position:N0}");
        long stated = BinaryPrimitives.ReadInt64BigEndian(head.AsSpan(18)) & (1L << 36) - 1;
        if (position < file.End)
            Damage.NoteAtEnd(source, file.End - position, "frame");
        else if (audio.LeastFrames < stated)
        {
            source.Note($"the file is truncated: it has {audio.LeastFrames:N0} of the {stated:N0} samples that it " +
                "states. Those are read.");
        }
        return audio;
    }

    private long PassBlocks(long position)
    {
        for (bool isLast = false; !isLast;)
        {
            var header = file.At(position, 4);
            int length = header.Length == 4 ? BinaryPrimitives.ReadInt32BigEndian(header) & 0xFFFFFF : 0;
            if (position + 4 + length > file.End)
                throw source.Fault("the file is truncated: it ends inside its FLAC header.");
            isLast = header[0] >= LastBlockFlag;
            if (header[0] % LastBlockFlag == CommentBlock)
                ReadMask(file.At(position + 4, Math.Min(length, ByteWindow.Widest)));
            position += 4 + length;
        }
        return position;
    }

    private void ReadMask(ReadOnlySpan<byte> comments)
    {
        const string Key = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x";
        string text = Encoding.Latin1.GetString(comments);
        int start = text.IndexOf(Key, StringComparison.OrdinalIgnoreCase);
        if (start < sizeof(int))
            return;
        // Each comment follows its length.
        int digits = BinaryPrimitives.ReadInt32LittleEndian(comments[(start - sizeof(int))..]) - Key.Length;
        var rest = text.AsSpan(start + Key.Length);
        if ((uint)digits <= rest.Length
            && uint.TryParse(rest[..digits], NumberStyles.HexNumber, CultureInfo.InvariantCulture, out uint mask))
            audio.ChannelMask = mask;
    }

    /// <summary>Null for a last frame that is not whole.</summary>
    private long? FindEnd(long start)
    {
        int variableFlag = file.At(start, 2)[1] & 1;
        uint sum = 0;
        long position = start;
        for (int headers = 0; headers <= MostFalseHeaders; headers++)
        {
            long next = FindHeader(position + 1, variableFlag);
            sum = FrameSum.Add(sum, file, position, next);
            if (sum == 0)
                return next;
            if (next == file.End)
                return headers == 0 ? null : throw Damaged();
            position = next;
        }
        throw Damaged();

        InputException Damaged() => Damage.Inside(source, $"the frame at byte {start:N0} fails its checksum");
    }

    private long FindHeader(long position, int variableFlag)
    {
        while ((position = file.Find([0xFF, (byte)(0xF8 | variableFlag)], position)) < file.End
            && SamplesAt(position) is null)
            position++;
        return position;
    }

    /// <summary>The samples in each channel of the frame whose header stands here.</summary>
    private int? SamplesAt(long position)
    {
        var header = file.At(position, LongestHeader);
        if (header is not [0xFF, 0xF8 or 0xF9, _, _, _, _, ..])
            return null;
        int sizeCode = header[2] >> 4, rateCode = header[2] & 15, channelCode = header[3] >> 4;
        // Codes 8 to 10 are ways to store stereo.
        if (sizeCode == 0 || (channelCode is >= 8 and <= 10 ? 2 : channelCode + 1) != channels)
            return null;
        // The frame's number is stored like a character of UTF-8. An unusual size and an unusual rate follow it.
        int sizeAt = 4 + Math.Max(1, BitOperations.LeadingZeroCount(~((uint)header[4] << 24)));
        int sizeBytes = sizeCode switch { 6 => 1, 7 => 2, _ => 0 };
        int rateBytes = rateCode switch { 12 => 1, 13 or 14 => 2, _ => 0 };
        int length = sizeAt + sizeBytes + rateBytes + 1;
        if (length > header.Length || HeaderSum.Add(0, header[..length]) != 0)
            return null;
        return sizeCode switch
        {
            1 => 192,
            <= 5 => 144 << sizeCode,
            6 => header[sizeAt] + 1,
            7 => BinaryPrimitives.ReadUInt16BigEndian(header[sizeAt..]) + 1,
            _ => 1 << sizeCode,
        };
    }
}
