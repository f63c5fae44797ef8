using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>Checked <see cref="SegmentOptions"/>, with their defaults filled in and their window computed.</summary>
internal sealed class Segmentation
{
    /// <summary>Half the length of an array.</summary>
    private const int LongestSegment = 0x7FFFFFC7 / 2;

    /// <summary>The largest prime factor of a length that people choose for its speed.</summary>
    private const int LargestChosenFactor = 7;

    public Segmentation(SegmentOptions options, SpectrumScaling scaling, bool isComplex)
    {
        (Length, FftLength, SampleRate, IsComplex) =
            (options.SegmentLength, options.FftLength ?? options.SegmentLength, options.SampleRate, isComplex);
        int overlap = options.Overlap ?? Length / 2;
        Require(Length is > 0 and <= LongestSegment, $"SegmentLength is {Length}; it must be from 1 to {LongestSegment}.");
        Require(
            overlap >= 0 && overlap < Length,
            $"Overlap is {overlap}; it must be from 0 to {Length - 1}, less than the segment's length.");
        Require(
            FftLength >= Length && FftLength <= LongestSegment,
            $"FftLength is {FftLength}; it must be from the segment's length, {Length}, to {LongestSegment}.");
        Require(SampleRate > 0 && double.IsFinite(SampleRate), "SampleRate must be finite and above 0.");
        Require(
            options.Window is not null && Enum.IsDefined(scaling),
            "Window must not be null, and Scaling must be one of its named values.");
        Require(options.Threads >= 1, $"Threads must be at least 1, not {options.Threads}.");
        Require(
            options.Window!.Length is null || options.Window.Length == Length,
            $"The window has {options.Window.Length} weights, but SegmentLength is {Length}.");
        Hop = Length - overlap;
        Search = options.Search;
        Weights = options.Window.Periodic(Length);
        Gain = scaling == SpectrumScaling.Spectrum
            ? Weights.Sum()
            : Math.Sqrt(SampleRate * Weights.Sum(weight => weight * weight));
        Require(Gain != 0, $"The window {options.Window} has weights that add up to zero over its {Length} points.");

        static void Require(bool holds, string message)
        {
            if (!holds)
                throw new ArgumentException(message, nameof(options));
        }
    }

    public int Length { get; }

    /// <summary>From the start of one segment to that of the next.</summary>
    public int Hop { get; }

    /// <summary>How many samples to prefetch for the next segment.</summary>
    public int Ahead => NextBlock.Covering(Hop, Length);

    public JobSearch Search { get; }

    public int FftLength { get; }

    public double SampleRate { get; }

    public bool IsComplex { get; }

    /// <summary>The numbers in one sample.</summary>
    public int Parts => IsComplex ? 2 : 1;

    public int Bins => IsComplex ? FftLength : FftLength / 2 + 1;

    public double[] Weights { get; }

    /// <summary>What the transform of a windowed segment is divided by.</summary>
    public double Gain { get; }

    /// <summary>Whether a length will be met again, unlike that of a short signal which is taken as one segment.</summary>
    public static bool LooksChosen(int length) => Integers.HasNoFactorAbove(length, LargestChosenFactor);

    /// <summary>2 for a bin that stands for its negative frequency too, and otherwise 1.</summary>
    public int SidesOf(int bin) => !IsComplex && bin > 0 && 2 * bin < FftLength ? 2 : 1;

    public double[] Frequencies() =>
        IsComplex ? Fft.Frequencies(FftLength, SampleRate) : Fft.RealFrequencies(FftLength, SampleRate);
}
