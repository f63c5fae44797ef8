namespace Twiddle.Cli;

/// <summary>One channel of another signal.</summary>
internal sealed class SelectedChannel(Signal whole, int channel)
    : SignalPart(
        whole,
        whole.Layout with { FrameShape = [], Names = [whole.Layout.NameOf(channel)], ChannelMask = 0 },
        whole.Frames)
{
    public override long LeastFrames => Whole.LeastFrames;

    public static Signal Of(Signal whole, string column)
    {
        int channels = whole.Layout.Channels, number = column.Trim().ToLowerInvariant() switch
        {
            "left" when channels == 2 => 1,
            "right" when channels == 2 => 2,
            var text => int.TryParse(text, out int parsed) ? parsed : 0,
        };
        return number >= 1 && number <= channels
            ? new SelectedChannel(whole, number - 1)
            : throw whole.Source.Fault($"there is no channel '{column}'. Give --column a number from 1 to {channels}.");
    }

    public override long[] ReadIntegers()
    {
        int channels = Whole.Layout.Channels;
        return [.. Whole.ReadIntegers().Where((_, index) => index % channels == channel)];
    }

    protected override int Read(Span<double> numbers)
    {
        int count = 0;
        while (Take((numbers.Length - count) / Layout.NumbersPerSample) is { IsEmpty: false } frames)
            count += Channels.Extract(frames, Whole.Layout, channel, numbers[count..]).Length;
        return count;
    }
}
