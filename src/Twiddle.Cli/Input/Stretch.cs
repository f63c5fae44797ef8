namespace Twiddle.Cli;

/// <summary>The frames of another signal from one time up to, but without, another.</summary>
internal sealed class Stretch : SignalPart
{
    private readonly long first, end;
    private long position;

    private Stretch(Signal whole, long first, long end)
        : base(
            whole, whole.Layout with { StartTime = first / whole.Layout.SampleRate!.Value }, Count(whole, first, end))
    {
        (this.first, this.end, IsArray) = (first, end, whole.IsArray);
        if (whole.Frames is { } frames)
            CheckAgainst(frames);
    }

    public override long LeastFrames => Frames ?? Math.Max(0, Math.Min(Whole.LeastFrames, end) - first);

    public static Signal Of(Signal whole, double start, double? end)
    {
        double rate = whole.Layout.SampleRate ?? throw whole.Source.Fault(
            "it has no sample rate, so it cannot be cut in seconds. Give --rate HZ, or --rate 1 to count samples.");
        // 0.07 s at 100 Hz is a little more than 7 frames.
        long FrameAt(double time) => (long)Math.Min(Math.Ceiling(time * rate * (1 - 1e-14)), ExactLimit);

        var (first, last) = (FrameAt(start), end is { } time ? FrameAt(time) : long.MaxValue);
        return first < last || first == ExactLimit
            ? new Stretch(whole, first, last)
            : throw whole.Source.Fault($"no sample lies between {start} s and {end} s.");
    }

    public override long[] ReadIntegers()
    {
        long[] all = Whole.ReadIntegers();
        int width = Layout.NumbersPerFrame, frames = all.Length / width;
        CheckAgainst(frames);
        return all[((int)first * width)..((int)Math.Min(end, frames) * width)];
    }

    protected override int Read(Span<double> numbers)
    {
        int width = Layout.NumbersPerFrame, count = 0;
        while (count < numbers.Length && position < end)
        {
            bool isBefore = position < first;
            var frames = Take(isBefore ? first - position : Math.Min(end - position, (numbers.Length - count) / width));
            if (frames.IsEmpty)
            {
                CheckAgainst(position);
                break;
            }
            position += frames.Length / width;
            if (isBefore)
                continue;
            frames.CopyTo(numbers[count..]);
            count += frames.Length;
        }
        return count;
    }

    private static long? Count(Signal whole, long first, long end) =>
        whole.Frames is { } frames ? Math.Min(frames, end) - first : null;

    private void CheckAgainst(long frames)
    {
        string lasts = $"it lasts only {Readable.Number(frames / Layout.SampleRate!.Value, 7)} s";
        if (first >= frames)
            throw Source.Fault($"{lasts}, so --start lies past its end.");
        if (end > frames && end < long.MaxValue)
            Source.Note($"{lasts}, so the stretch ends there.");
    }
}
