using System.Buffers.Binary;
using NVorbis;

namespace Twiddle.Cli;

/// <summary>Ogg Vorbis. The decoder passes over damaged pages in silence, so they are checked first (RFC 3533, section 6).</summary>
internal static class OggReader
{
    private const int HeaderLength = 27, ChecksumAt = 22, LastPageFlag = 4;
    private static readonly uint[] ChecksumTable = [.. Enumerable.Range(0, 256).Select(ChecksumOfByte)];

    public static Signal Open(ByteSource source)
    {
        if (!source.Head.StartsWith("OggS"u8) || source.Head.IndexOf("\u0001vorbis"u8) < 0)
            throw source.Fault("it is not Ogg Vorbis. Convert Opus and other audio to WAV.");
        var stream = source.ToSeekable();
        CheckPages(stream, source);
        stream.Position = 0;
        return DecodedSignal.Guard(source, () =>
        {
            var reader = new VorbisReader(stream, closeOnDispose: false) { ClipSamples = false };
            return reader.Channels > 0 && reader.SampleRate > 0
                ? new DecodedSignal(source, new(reader.Channels, reader.SampleRate, reader.ReadSamples, reader))
                : throw source.Fault($"its header gives {reader.Channels} channels at {reader.SampleRate} Hz.");
        });
    }

    private static void CheckPages(Stream stream, ByteSource source)
    {
        Span<byte> page = new byte[HeaderLength + 255 + 255 * 255];
        for (uint number = 0; (page[5] & LastPageFlag) == 0; number++)
        {
            Fill(page[..HeaderLength]);
            var sizes = Fill(page.Slice(HeaderLength, page[HeaderLength - 1]));
            int length = 0;
            foreach (byte size in sizes)
                length += size;
            Fill(page.Slice(HeaderLength + sizes.Length, length));

            uint stated = BinaryPrimitives.ReadUInt32LittleEndian(page[ChecksumAt..]), checksum = 0;
            page.Slice(ChecksumAt, 4).Clear();
            foreach (byte value in page[..(HeaderLength + sizes.Length + length)])
                checksum = checksum << 8 ^ ChecksumTable[checksum >> 24 ^ value];
            if (checksum != stated || BinaryPrimitives.ReadUInt32LittleEndian(page[18..]) != number)
                throw source.Fault($"the file is damaged, or mixes several streams: page {number} is not as it should be.");
        }
        if (stream.ReadByte() == 'O')
            throw source.Fault("it is a chain of several recordings. Split it, or convert it to WAV.");

        Span<byte> Fill(Span<byte> part) => stream.ReadAtLeast(part, part.Length, throwOnEndOfStream: false) == part.Length
            ? part
            : throw source.Fault("the file is truncated: its last page is missing.");
    }

    private static uint ChecksumOfByte(int value)
    {
        uint remainder = (uint)value << 24;
        for (int bit = 0; bit < 8; bit++)
            remainder = remainder << 1 ^ (remainder >> 31) * 0x04C11DB7;
        return remainder;
    }
}
