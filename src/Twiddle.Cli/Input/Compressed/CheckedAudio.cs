namespace Twiddle.Cli;

/// <summary>The parts of a compressed file that are whole sound, which are all that a decoder is shown.</summary>
/// <param name="source">The file.</param>
/// <param name="container">What ffmpeg calls its format.</param>
internal sealed class CheckedAudio(ByteSource source, string container)
{
    private readonly List<(long Start, long End)> parts = [];
    private byte[] ending = [];

    public string Container => container;

    public bool IsEmpty => parts.Count == 0;

    /// <summary>What the decoder gets before the parts.</summary>
    public byte[] Header { get; set; } = [];

    /// <summary>A decoder that gives fewer frames has lost some.</summary>
    public long LeastFrames { get; set; }

    /// <summary>Frames past this many are not part of the recording.</summary>
    public long MostFrames { get; set; } = long.MaxValue;

    /// <summary>Whether the samples are whole numbers, which may have more bits than a float.</summary>
    public bool IsLossless { get; init; }

    public uint ChannelMask { get; set; }

    public void Add(long start, long end)
    {
        if (parts.Count > 0 && parts[^1].End == start)
            parts[^1] = (parts[^1].Start, end);
        else if (parts.Count < Limits.AudioParts)
            parts.Add((start, end));
        else
            throw source.Fault($"its sound lies in more than {Limits.AudioParts:N0} separate parts, the limit.");
    }

    /// <summary>Gives the decoder these bytes in place of as many at the end of the last part.</summary>
    public void ReplaceEnd(byte[] bytes)
    {
        parts[^1] = (parts[^1].Start, parts[^1].End - bytes.Length);
        ending = bytes;
    }

    /// <summary>The header and the parts, in pieces. Each is valid until the next is asked for.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Pieces(Stream file)
    {
        yield return Header;
        byte[] piece = new byte[ByteWindow.Widest];
        foreach (var (start, end) in parts)
        {
            file.Position = start;
            for (long position = start; position < end; position += piece.Length)
            {
                int count = (int)Math.Min(piece.Length, end - position);
                file.ReadExactly(piece, 0, count);
                yield return piece.AsMemory(0, count);
            }
        }
        yield return ending;
    }
}
