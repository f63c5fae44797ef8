namespace Twiddle.Cli;

/// <summary>The output of a decoder in another process. Its length is known only at the end.</summary>
internal sealed class DecodedSignal : Signal
{
    private readonly DecoderProcess process;
    private readonly DecoderLog log;
    private readonly BinarySignal decoded;
    private readonly CheckedAudio? audio;
    private long numbersDecoded;
    private bool hasEnded;

    private DecodedSignal(
        ByteSource source, DecoderProcess process, DecoderLog log, BinarySignal decoded, CheckedAudio? audio)
        : base(source, decoded.Layout, frames: null)
    {
        (this.process, this.log, this.decoded, this.audio) = (process, log, decoded, audio);
        if (audio is not null)
            Layout = Layout with { ChannelMask = audio.ChannelMask };
    }

    public override long LeastFrames => Frames ?? Math.Max(0, audio?.LeastFrames ?? 0);

    /// <summary>Something that the decoder needs until it has ended.</summary>
    public IDisposable? Resource { get; set; }

    /// <summary>
    /// Takes over the process. Returns null if that ends at once with the status <paramref name="unable"/>.
    /// </summary>
    public static DecodedSignal? Open(
        ByteSource source, DecoderProcess process, DecoderLog log, CheckedAudio? audio, int? unable = null)
    {
        DecodedSignal? signal = null;
        try
        {
            process.IsAwaited = true;
            var output = new ByteSource(process.Output, source.Name);
            if (WavReader.Recognises(output.Head))
            {
                // A decoder that dies within a frame is reported by its exit status.
                output.Listener = _ => { };
                signal = new(source, process, log, WavReader.OpenDecoded(output), audio);
                process.IsAwaited = false;
                return signal;
            }
            int status = process.Finish();
            return status == unable
                ? null
                : throw Failure(source, process, log, status) ?? source.Fault("it holds no samples.");
        }
        finally
        {
            if (signal is null)
                process.Dispose();
        }
    }

    /// <summary>Ends the process, and leaves the file open.</summary>
    public void StopDecoder()
    {
        process.Dispose();
        Resource?.Dispose();
    }

    public override void Dispose()
    {
        StopDecoder();
        base.Dispose();
    }

    /// <summary>Reads past the bookkeeping of <see cref="Signal"/>, for a signal that wraps this one.</summary>
    public int Next(Span<double> numbers)
    {
        if (hasEnded)
            return 0;
        int channels = decoded.Layout.Channels;
        long framesLeft = (audio?.MostFrames ?? long.MaxValue) - numbersDecoded / channels;
        int count = Decode(numbers);
        if (count == numbers.Length && count / channels <= framesLeft)
            return count;
        // The decoder is heard out, for what it may have to report.
        double[] surplus = new double[numbers.Length];
        while (Decode(surplus) > 0)
            continue;
        End(frames: numbersDecoded / channels);
        return (int)Math.Min(count / channels, framesLeft) * channels;
    }

    protected override int Read(Span<double> numbers) => Next(numbers);

    private int Decode(Span<double> numbers)
    {
        process.IsAwaited = true;
        int count = decoded.Decode(numbers);
        process.IsAwaited = false;
        numbersDecoded += count;
        return count;
    }

    private static InputException? Failure(ByteSource source, DecoderProcess process, DecoderLog log, int status)
    {
        string? cause = process.Interruption;
        if (status != 0)
            cause ??= log.Cause;
        return cause is null ? null : source.Fault($"its audio cannot be decoded: {cause}.");
    }

    private void End(long frames)
    {
        hasEnded = true;
        if (Failure(Source, process, log, process.Finish()) is { } failure)
            throw failure;
        log.Tell(Source);
        if (frames < audio?.LeastFrames)
        {
            Source.Note($"samples are missing: the decoder gave {frames:N0}, " +
                $"but the file counts at least {audio.LeastFrames:N0}.");
        }
    }
}
