namespace Twiddle.Cli;

/// <summary>What was read, and how it was cut.</summary>
internal sealed record SegmentedSignal(string Name, Layout Layout, long Frames, WelchOptions Options, long Segments)
{
    /// <summary>mean, median or maximum.</summary>
    public string Average => Options.Averaging.ToString().ToLowerInvariant();

    /// <summary>The distance between bins.</summary>
    public double Resolution => Options.SampleRate / Options.SegmentLength;
}
