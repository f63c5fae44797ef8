using System.Buffers.Binary;

namespace Twiddle.Cli;

/// <summary>The silent first frame in which an encoder counts the others, and the samples that it added before and after the recording.</summary>
internal sealed record Mp3Summary(long Frames, int Delay, int Padding)
{
    private const int LatestStart = 42, DelayInLameTag = 21;

    // The sizes of the fields that the flags announce: frames, bytes, a table for seeking, quality.
    private static readonly int[] FieldSizes = [4, 4, 100, 4];

    public static Mp3Summary? Read(ReadOnlySpan<byte> frame)
    {
        int start = Math.Max(frame.IndexOf("Xing"u8), frame.IndexOf("Info"u8));
        if (start is < 0 or > LatestStart || frame.Length < start + 12)
            return null;
        int flags = frame[start + 7], tag = start + 8 + FieldSizes.Where((_, bit) => (flags >> bit & 1) == 1).Sum();
        long frames = flags % 2 == 1 ? BinaryPrimitives.ReadUInt32BigEndian(frame[(start + 8)..]) : 0;
        // The tag starts with the encoder's name, LAME or Lavc.
        bool hasTag = frame.Length >= tag + DelayInLameTag + 4 && frame[tag] == 'L';
        int both = hasTag ? (int)(BinaryPrimitives.ReadUInt32BigEndian(frame[(tag + DelayInLameTag)..]) >> 8) : 0;
        return new(frames, both >> 12, both & 0xFFF);
    }
}
