using NLayer;

namespace Twiddle.Cli;

/// <summary>
/// MP3, trimmed to the samples that went into the encoder. NLayer's own trimming leaves the decoder's delay in and cuts as much
/// off the end, so it is shown the frames of sound alone.
/// </summary>
internal static class Mp3Reader
{
    private const int DecoderDelay = 529;

    public static Signal Open(ByteSource source)
    {
        var stream = source.ToSeekable();
        var audio = Mp3Frames.Check(stream, source);
        return DecodedSignal.Guard(source, () =>
        {
            var file = new MpegFile(new Part(stream, audio.Start, audio.End) { Position = 0 });
            var decoder = new DecodedSignal.Decoder(file.Channels, file.SampleRate, file.ReadSamples, file);
            long samples = audio.Frames * (file.SampleRate >= 32000 ? 1152 : 576);
            return new DecodedSignal(source, audio.Summary is { Delay: > 0 } added
                ? decoder with { Lead = added.Delay + DecoderDelay, End = samples - added.Padding + DecoderDelay }
                : decoder);
        });
    }

    private sealed class Part(Stream whole, long start, long end) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => end - start;

        public override long Position { get => whole.Position - start; set => whole.Position = start + value; }

        public override int Read(byte[] buffer, int offset, int count) => whole.Read(buffer, offset, (int)Math.Clamp(Length - Position, 0, count));

        public override long Seek(long offset, SeekOrigin origin) => Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

        public override void Flush()
        {
        }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
