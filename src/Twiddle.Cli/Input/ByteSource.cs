namespace Twiddle.Cli;

/// <summary>The bytes of a file or a pipe, read forwards only, with a look at the first few.</summary>
internal sealed class ByteSource : IDisposable
{
    private const int HeadLength = 64;
    private readonly Stream stream;
    private readonly byte[] head = new byte[HeadLength];

    public ByteSource(Stream stream, string name)
    {
        (this.stream, Name) = (stream, name);
        // Devices and the files under /proc can seek, and claim to be empty.
        Length = stream.CanSeek && stream.Position == 0 && stream.Length > 0 ? stream.Length : null;
        head = head[..stream.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false)];
    }

    public string Name { get; }

    /// <summary>Null for a pipe.</summary>
    public long? Length { get; }

    public long Position { get; private set; }

    public long? Remaining => Length - Position;

    public ReadOnlySpan<byte> Head => head;

    /// <summary>The share of a file that has been read.</summary>
    public double? Progress => Length is { } length ? (double)stream.Position / length : null;

    public static ByteSource Open(string path, Terminal terminal)
    {
        if (path == "-")
            return new(terminal.OpenInput(), "standard input");
        if (path.Length == 0)
            throw new InputException("The name of the input file is empty.");
        try
        {
            return new(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete), path);
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(path) ? "it is a folder" : failure is IOException ? "there is no such file" : "permission denied";
            throw new InputException($"Cannot read {path}: {cause}.");
        }
    }

    public InputException Fault(string message) => new($"{Name}: {message}");

    /// <summary>Fills the buffer, unless the input ends first.</summary>
    public int Read(Span<byte> buffer)
    {
        var unread = Head[(int)Math.Min(Position, head.Length)..];
        int count = Math.Min(unread.Length, buffer.Length);
        unread[..count].CopyTo(buffer);
        if (count < buffer.Length)
            count += stream.ReadAtLeast(buffer[count..], buffer.Length - count, throwOnEndOfStream: false);
        Position += count;
        return count;
    }

    public byte[] ReadExactly(int count, string part)
    {
        byte[] bytes = new byte[count];
        return Read(bytes) == count ? bytes : throw Truncated(part);
    }

    public void Skip(long count, string part)
    {
        if (count > Remaining)
            throw Truncated(part);
        for (; count > 0; count -= 1 << 16)
            ReadExactly((int)Math.Min(count, 1 << 16), part);
    }

    public ArraySegment<byte> ReadToEnd(string kind)
    {
        if (Remaining > Limits.FileBytes)
            throw TooLarge();
        var all = new MemoryStream((int)(Remaining ?? 0));
        byte[] block = new byte[1 << 16];
        for (int count; (count = Read(block)) > 0; all.Write(block, 0, count))
        {
            if (Position > Limits.FileBytes)
                throw TooLarge();
        }
        return new(all.GetBuffer(), 0, (int)all.Length);

        InputException TooLarge() => Fault($"it is larger than {Limits.FileBytes >> 20} MiB, the limit for {kind}. WAV and NPY files have no such limit.");
    }

    /// <summary>The whole input, for a decoder that must seek. Call it before any other read.</summary>
    public Stream ToSeekable()
    {
        if (Length is null)
        {
            var all = ReadToEnd("compressed audio from a pipe");
            return new MemoryStream(all.Array!, 0, all.Count);
        }
        stream.Position = 0;
        return stream;
    }

    public void Dispose() => stream.Dispose();

    private InputException Truncated(string part) => Fault($"the file is truncated: it ends inside {part}.");
}
