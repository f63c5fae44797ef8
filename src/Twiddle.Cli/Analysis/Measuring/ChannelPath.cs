namespace Twiddle.Cli;

/// <summary>
/// The input and the output of a system: the first two channels of one signal, or the first channel of each of two.
/// </summary>
internal sealed class ChannelPath
{
    private const double RateTolerance = 1e-6;

    private readonly Signal? second;

    public ChannelPath(Signal first, Signal? second)
    {
        (First, this.second) = (first, second);
        if (second is null)
            CheckOne();
        else
            CheckTwo(second);
    }

    public delegate void Receiver(ReadOnlySpan<double> input, ReadOnlySpan<double> output);

    /// <summary>It has the sample rate of both.</summary>
    public Signal First { get; }

    /// <summary>From where to where, with the files' names in some form.</summary>
    public string Name(Func<string, string> form) => second is null || second.Name == First.Name
        ? $"{form(First.Name)}, {First.Layout.LabelOf(0)} to {(second ?? First).Layout.LabelOf(second is null ? 1 : 0)}"
        : $"{form(First.Name)} to {form(second.Name)}";

    /// <summary>The signal that ends first, as far as reading ahead by some samples of each shows.</summary>
    public Signal Shorter(int samples)
    {
        long Frames(Signal signal) => signal.CountFrames(samples / signal.Layout.Channels) ?? long.MaxValue;
        return Frames(First) <= Frames(second ?? First) ? First : second!;
    }

    /// <summary>Reads both in step until one ends. Returns the number of frames.</summary>
    public long Read(Terminal terminal, Receiver receive)
    {
        using var blocks = second?.Blocks().GetEnumerator();
        double[] inputs = [], outputs = [];
        var waiting = ReadOnlyMemory<double>.Empty;
        long frames = 0;
        bool isFirstLonger = false;
        Layout a = First.Layout, b = (second ?? First).Layout;
        ProgressBar.Read(First, terminal, block =>
        {
            if (inputs.Length < block.Length / a.Channels)
                (inputs, outputs) = (new double[block.Length / a.Channels], new double[block.Length / a.Channels]);
            while (!block.IsEmpty && !isFirstLonger)
            {
                if (blocks is not null && waiting.IsEmpty)
                    waiting = blocks.MoveNext() ? blocks.Current : default;
                var other = blocks is null ? block : waiting.Span;
                int count = Math.Min(block.Length / a.NumbersPerFrame, other.Length / b.NumbersPerFrame);
                receive(
                    Channels.Extract<double>(block[..(count * a.NumbersPerFrame)], a, 0, inputs),
                    Channels.Extract<double>(other[..(count * b.NumbersPerFrame)], b, blocks is null ? 1 : 0, outputs));
                block = block[(count * a.NumbersPerFrame)..];
                waiting = blocks is null ? default : waiting[(count * b.NumbersPerFrame)..];
                (frames, isFirstLonger) = (frames + count, count == 0);
            }
        });
        if (isFirstLonger || !waiting.IsEmpty || blocks?.MoveNext() == true)
        {
            var longer = isFirstLonger ? First : second!;
            terminal.Report($"{longer.Name} is the longer, so only its first {frames} samples are used.");
        }
        return frames;
    }

    private void CheckOne()
    {
        const string Advice = "choose two with --column and --second-column.";
        if (First.Layout.Channels == 1)
            throw First.Source.Fault($"one channel is read, and a transfer needs two. Give a second file, or {Advice}");
        if (First.Layout.Channels > 2)
            First.Source.Note($"the first two of its {First.Layout.Channels} channels are used. For others, {Advice}");
    }

    private void CheckTwo(Signal other)
    {
        Layout a = First.Layout, b = other.Layout;
        if (Math.Abs(a.SampleRate - b.SampleRate ?? 0) > RateTolerance * a.SampleRate)
        {
            throw new InputException($"{First.Name} is sampled at {a.SampleRate} Hz and {other.Name} at " +
                $"{b.SampleRate} Hz. A transfer needs one rate: resample one, or give --rate HZ for both.");
        }
        if (a.IsComplex != b.IsComplex)
            throw new InputException($"Of {First.Name} and {other.Name}, one is complex and the other is real.");
        if (a.SampleRate is null != b.SampleRate is null)
        {
            (a.SampleRate is null ? First : other).Source.Note("it has no sample rate, so it gets the other file's.");
            First.Layout = a with { SampleRate = a.SampleRate ?? b.SampleRate };
            other.Layout = b with { SampleRate = First.Layout.SampleRate };
        }
        if (a.Channels > 1)
            First.Source.Note("its first channel is the input. Choose another with --column.");
        if (b.Channels > 1)
            other.Source.Note("its first channel is the output. Choose another with --second-column.");
    }
}
