namespace Twiddle.Cli;

/// <summary>A signal that is drawn from another as that is read, and closes it.</summary>
internal abstract class SignalPart(Signal whole, Layout layout, long? frames) : Signal(whole.Source, layout, frames)
{
    private readonly IEnumerator<ReadOnlyMemory<double>> blocks = whole.Blocks().GetEnumerator();
    private ReadOnlyMemory<double> rest;

    protected Signal Whole => whole;

    public override void Dispose()
    {
        whole.Dispose();
        base.Dispose();
    }

    /// <summary>The next frames of the whole, at most so many. There are none only at its end.</summary>
    protected ReadOnlySpan<double> Take(long mostFrames)
    {
        if (rest.IsEmpty && mostFrames > 0 && blocks.MoveNext())
            rest = blocks.Current;
        int width = whole.Layout.NumbersPerFrame;
        var taken = rest.Span[..((int)Math.Min(rest.Length / width, mostFrames) * width)];
        rest = rest[taken.Length..];
        return taken;
    }
}
