namespace Twiddle.Cli;

/// <summary>
/// What a writer must know of an array before its numbers arrive. The first axis is time; its length may be known only
/// at the end.
/// </summary>
/// <param name="FrameShape">The lengths of the other axes.</param>
/// <param name="IsComplex">Whether each sample is a pair of numbers, the real part first.</param>
internal sealed record Layout(int[] FrameShape, bool IsComplex)
{
    /// <summary>The unit of audio, whose samples span -1 to 1.</summary>
    public const string FullScale = "FS";

    public double? SampleRate { get; init; }

    /// <summary>The seconds from the first sample of the file to the first one here.</summary>
    public double StartTime { get; init; }

    /// <summary>The radio frequency, in hertz, that lies at 0 Hz of an I/Q signal, where the file tells.</summary>
    public double? CenterFrequency { get; init; }

    /// <summary>Whether the complex samples were two channels, I and Q, and so may be written as two again.</summary>
    public bool IsChannelPair { get; init; }

    /// <summary>The loudspeakers that the channels feed, as the bits of a WAV channel mask. Zero is unknown.</summary>
    public uint ChannelMask { get; init; }

    /// <summary>The names of the channels, where the file gave any.</summary>
    public string[]? Names { get; init; }

    /// <summary>What the samples are measured in, where the file tells.</summary>
    public string? Unit { get; init; }

    public int Channels => FrameShape.Aggregate(1, (product, length) => checked(product * length));

    public int NumbersPerSample => IsComplex ? 2 : 1;

    public int NumbersPerFrame => Channels * NumbersPerSample;

    public static Layout OfAudio(int channels, double rate) =>
        new(channels == 1 ? [] : [channels], IsComplex: false) { SampleRate = rate, Unit = FullScale };

    public string NameOf(int channel) => Names?[channel] is { Length: > 0 } name ? name : $"{channel + 1}";

    /// <summary>A name that can stand alone, as in a legend.</summary>
    public string LabelOf(int channel) =>
        NameOf(channel) is var name && name.All(char.IsAsciiDigit) ? $"channel {name}" : name;
}

/// <summary>A whole array in row-major order.</summary>
internal sealed record NumberArray<T>(Layout Layout, T[] Numbers)
{
    public int Frames => Numbers.Length / Layout.NumbersPerFrame;

    public int[] Shape => [Frames, .. Layout.FrameShape];

    /// <summary>
    /// An array of another shape or kind, which keeps the rate and, if the channels are the same, their names and mask.
    /// </summary>
    public NumberArray<TOther> With<TOther>(TOther[] numbers, int[] shape, bool isComplex)
    {
        bool keepsChannels = shape.AsSpan(1).SequenceEqual(Layout.FrameShape);
        var layout = keepsChannels ? Layout : Layout with { Names = null, ChannelMask = 0 };
        return new(layout with { FrameShape = shape[1..], IsComplex = isComplex }, numbers);
    }

    /// <summary>The same values as complex numbers.</summary>
    public NumberArray<T> ToComplex()
    {
        if (Layout.IsComplex)
            return this;
        var pairs = new T[Limits.CheckNumbers(2.0 * Numbers.Length, "As complex numbers, the input")];
        for (int i = 0; i < Numbers.Length; i++)
            pairs[2 * i] = Numbers[i];
        return With(pairs, Shape, isComplex: true);
    }

    /// <summary>Gives each of the axes its length, where it has one.</summary>
    public NumberArray<T> Resize(int[] axes, int?[] lengths)
    {
        var array = this;
        for (int i = 0; i < axes.Length; i++)
            array = lengths[i] is { } length ? array.Resize(axes[i], length) : array;
        return array;
    }

    /// <summary>Cuts one axis to a length, or pads it with zeros.</summary>
    public NumberArray<T> Resize(int axis, int length)
    {
        int[] shape = Shape;
        int oldLength = shape[axis], step = Layout.NumbersPerSample * shape[(axis + 1)..].Aggregate(1, (a, b) => a * b);
        if (length == oldLength)
            return this;
        int rows = Numbers.Length / (oldLength * step);
        var resized = new T[Limits.CheckNumbers((double)rows * length * step, $"At length {length}, the array")];
        for (int row = 0; row < rows; row++)
        {
            Array.Copy(
                Numbers, row * oldLength * step, resized, row * length * step, Math.Min(length, oldLength) * step);
        }
        shape[axis] = length;
        return With(resized, shape, Layout.IsComplex);
    }
}
