namespace Twiddle.Cli;

/// <summary>The output of an audio decoder. Its length is known only at the end.</summary>
internal sealed class DecodedSignal(ByteSource source, DecodedSignal.Decoder decoder)
    : Signal(source, Layout.OfAudio(decoder.Channels, decoder.Rate), frames: null)
{
    private float[] decoded = [];
    private long position;

    /// <summary>Runs a step of a decoder, which may throw anything on damaged data.</summary>
    public static T Guard<T>(ByteSource source, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is not InputException)
        {
            throw source.Fault("its audio cannot be decoded: the file is damaged.");
        }
    }

    public override void Dispose()
    {
        decoder.Owner.Dispose();
        base.Dispose();
    }

    protected override int Read(Span<double> numbers)
    {
        if (position == 0)
            Decode(decoder.Lead * decoder.Channels);
        int count = Decode((int)Math.Clamp(decoder.End * decoder.Channels - position ?? numbers.Length, 0, numbers.Length));
        Channels.Copy<float, double>(decoded, 1, numbers, 1, count);
        return count;
    }

    private int Decode(int wanted)
    {
        if (decoded.Length < wanted)
            decoded = new float[wanted];
        int count = 0;
        while (count < wanted && Guard(Source, () => decoder.Read(decoded, count, wanted - count)) is > 0 and int more)
            count += more;
        position += count;
        return count;
    }

    /// <summary>Read takes a buffer, a start and a count, as a stream's does. The frames from Lead to End are the recording.</summary>
    internal sealed record Decoder(int Channels, int Rate, Func<float[], int, int, int> Read, IDisposable Owner, int Lead = 0, long? End = null);
}
