namespace Twiddle.Cli;

/// <summary>Interleaved samples of fixed width: the body of a WAV, NPY or raw I/Q file.</summary>
internal sealed class BinarySignal : Signal
{
    private readonly SampleEncoding encoding;
    private long? bytesLeft;
    private byte[] buffer = [];

    /// <summary>The samples take <paramref name="bytes"/> from the present position, or if that is null, all the rest.</summary>
    public BinarySignal(ByteSource source, Layout layout, SampleEncoding encoding, long? bytes)
        : base(source, layout, (bytes ?? source.Remaining) / ((long)encoding.Bytes * layout.NumbersPerFrame))
    {
        this.encoding = encoding;
        bytesLeft = bytes ?? source.Remaining;
        if (bytes > source.Remaining)
            throw source.Fault($"the file is truncated: its header promises {bytes:N0} bytes of samples, but only {source.Remaining:N0} follow.");
        if (bytesLeft == 0)
            throw source.Fault("it holds no samples.");
        CheckWholeFrames(bytesLeft ?? 0);
    }

    private long FrameBytes => (long)encoding.Bytes * Layout.NumbersPerFrame;

    public override long[] ReadIntegers()
    {
        if (!encoding.IsPlainInteger)
            return base.ReadIntegers();
        Limits.CheckNumbers((double)(Frames ?? 0) * Layout.NumbersPerFrame, Name);
        List<long> integers = [];
        for (Span<byte> bytes; !(bytes = ReadBytes(BlockFrames * Layout.NumbersPerFrame)).IsEmpty;)
        {
            for (; !bytes.IsEmpty; bytes = bytes[encoding.Bytes..])
            {
                var value = encoding.Integer(bytes[..encoding.Bytes]);
                integers.Add(value <= long.MaxValue ? (long)value : throw NotAnInteger($"the sample at index {integers.Count}", $"{value}"));
            }
        }
        return [.. integers];
    }

    protected override int Read(Span<double> numbers)
    {
        var bytes = ReadBytes(numbers.Length);
        int count = bytes.Length / encoding.Bytes;
        encoding.Decode(bytes, numbers[..count]);
        return count;
    }

    private Span<byte> ReadBytes(int numbers)
    {
        int wanted = (int)Math.Min((long)numbers * encoding.Bytes, bytesLeft ?? long.MaxValue);
        if (buffer.Length < wanted)
            buffer = new byte[wanted];
        int count = Source.Read(buffer.AsSpan(0, wanted));
        bytesLeft -= count;
        if (count < wanted && bytesLeft > 0)
            throw Source.Fault($"the file is truncated: {bytesLeft:N0} bytes of the samples that its header promises are missing.");
        // A WAV stream of odd length may end in a pad byte.
        if (bytesLeft is null && count % 2 == 0 && count % FrameBytes == 1 && buffer[count - 1] == 0)
            count--;
        CheckWholeFrames(count);
        return buffer.AsSpan(0, count);
    }

    private void CheckWholeFrames(long bytes)
    {
        if (bytes % FrameBytes != 0)
            throw Source.Fault($"the file is truncated or of another format: its samples end inside a frame of {FrameBytes} bytes.");
    }
}
