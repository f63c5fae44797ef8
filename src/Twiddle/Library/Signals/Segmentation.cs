using Twiddle.Jobs;

namespace Twiddle.Signals;

/// <summary>Checked <see cref="SegmentOptions"/>, with their defaults filled in and their window computed.</summary>
internal sealed class Segmentation
{
    /// <summary>Half the length of an array.</summary>
    private const int LongestSegment = 0x7FFFFFC7 / 2;

    /// <summary>The largest prime factor of a length that people choose for its speed.</summary>
    private const int LargestChosenFactor = 7;

    private readonly bool padsEnds;

    public Segmentation(SegmentOptions options, SpectrumScaling scaling, bool isComplex)
    {
        (Length, FftLength, SampleRate, IsComplex) =
            (options.SegmentLength, options.FftLength ?? options.SegmentLength, options.SampleRate, isComplex);
        int overlap = options.Overlap ?? Length / 2;
        Require(
            Length is > 0 and <= LongestSegment,
            $"SegmentLength is {Length}; it must be from 1 to {LongestSegment}.");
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
        Convention = (options as StftOptions)?.Convention ?? StftConvention.Scipy;
        Require(Enum.IsDefined(Convention), "Convention must be one of its named values.");
        if (Convention != StftConvention.Scipy)
        {
            Require(scaling == SpectrumScaling.Spectrum, $"{Convention}'s convention has no Scaling, so leave it out.");
            double[] centred = new double[FftLength];
            Weights.CopyTo(centred, (FftLength - Length) / 2);
            (Length, Weights) = (FftLength, centred);
        }
        padsEnds = options is StftOptions { PadEnds: true };
        Gain = Convention != StftConvention.Scipy ? 1
            : scaling == SpectrumScaling.Spectrum ? Weights.Sum()
            : Math.Sqrt(SampleRate * Weights.Sum(weight => weight * weight));
        Require(Gain != 0, $"The window {options.Window} has weights that add up to zero over its {Length} points.");

        static void Require(bool holds, string message)
        {
            if (!holds)
                throw new ArgumentException(message, nameof(options));
        }
    }

    /// <summary>The samples that a segment reads. A centred window has the FFT's length.</summary>
    public int Length { get; }

    public StftConvention Convention { get; }

    /// <summary>The samples of padding before the signal.</summary>
    public int Lead => padsEnds ? Length / 2 : 0;

    /// <summary>Whether the padding is the signal's mirror image, and not zeros.</summary>
    public bool Reflects => Convention == StftConvention.Torch && Lead > 0;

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

    /// <summary>Whether a length will be met again, unlike that of a short signal taken as one segment.</summary>
    public static bool LooksChosen(int length) => Integers.HasNoFactorAbove(length, LargestChosenFactor);

    /// <summary>The segments in the short-time transform of a signal, each of which gives some numbers.</summary>
    /// <exception cref="ArgumentException">The signal is too short, or the result too large.</exception>
    public int CountSegments(int samples, int numbers, string name = "samples")
    {
        long spare = samples + 2L * Lead - Length;
        if (samples < 1 || spare < 0)
            throw new ArgumentException($"{samples} samples do not fill a segment of {Length}.", name);
        if (Reflects && samples <= Lead)
            throw new ArgumentException($"To reflect {Lead} samples at each end takes more than {samples}.", name);
        bool completesLast = padsEnds && Convention == StftConvention.Scipy;
        long segments = 1 + (completesLast ? Integers.CeilingDivide(spare, Hop) : spare / Hop);
        return segments * numbers <= Array.MaxLength
            ? (int)segments
            : throw new ArgumentException($"{segments} segments of {numbers} bins are more than an array holds.", name);
    }

    /// <summary>The middle of a segment, in seconds.</summary>
    public double TimeOf(int segment) => ((padsEnds ? 0 : Length / 2.0) + (double)segment * Hop) / SampleRate;

    /// <summary>2 for a bin that stands for its negative frequency too, and otherwise 1.</summary>
    public int SidesOf(int bin) => !IsComplex && bin > 0 && 2 * bin < FftLength ? 2 : 1;

    public double[] Frequencies() =>
        IsComplex ? Fft.Frequencies(FftLength, SampleRate) : Fft.RealFrequencies(FftLength, SampleRate);
}
