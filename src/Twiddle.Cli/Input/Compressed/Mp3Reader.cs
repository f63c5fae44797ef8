using NLayer;

namespace Twiddle.Cli;

internal static class Mp3Reader
{
    public static Signal Open(ByteSource source)
    {
        var stream = source.ToSeekable();
        stream.Position = Mp3Frames.Check(stream, source);
        return DecodedSignal.Guard(source, () =>
        {
            var file = new MpegFile(stream);
            return new DecodedSignal(source, new(file.Channels, file.SampleRate, file.ReadSamples, file));
        });
    }
}
