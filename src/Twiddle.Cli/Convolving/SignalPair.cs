namespace Twiddle.Cli;

/// <summary>Two signals that can be convolved: arrays of one rank over all their axes, or else channel by channel along time.</summary>
internal sealed class SignalPair
{
    public SignalPair(Signal first, Signal second)
    {
        (First, Second) = (first, second);
        Layout a = first.Layout, b = second.Layout;
        if (a.SampleRate is { } rate && b.SampleRate is { } other && Math.Abs(rate - other) > 1e-6 * rate)
            throw new InputException($"{first.Name} is sampled at {rate} Hz and {second.Name} at {other} Hz. Resample one, or give --rate HZ for both.");
        // An image may come with a kernel typed as a table, but a recording's channels are not an axis.
        bool areArrays = (first.IsArray && second.IsArray) || ((first.IsArray || second.IsArray) && (a.SampleRate ?? b.SampleRate) is null);
        IsOverAllAxes = areArrays && a.FrameShape.Length > 0 && a.FrameShape.Length == b.FrameShape.Length;
        if (!IsOverAllAxes && a.Channels > 1 && b.Channels > 1 && !a.FrameShape.AsSpan().SequenceEqual(b.FrameShape))
        {
            throw new InputException($"{first.Name} has {string.Join(" × ", a.FrameShape)} channels and {second.Name} has {string.Join(" × ", b.FrameShape)}. " +
                "They need as many, or one needs a single channel: choose it with --column or --second-column.");
        }
        Result = (b.Channels > a.Channels ? b : a) with { IsComplex = a.IsComplex || b.IsComplex, SampleRate = a.SampleRate ?? b.SampleRate };
    }

    public Signal First { get; }

    public Signal Second { get; }

    public bool IsOverAllAxes { get; }

    /// <summary>The layout of the convolution. Over all axes, only its rank is right.</summary>
    public Layout Result { get; }
}
