namespace Twiddle;

/// <summary>What is taken off each segment before it is transformed.</summary>
public enum Detrend
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>Its mean.</summary>
    Constant,

    /// <summary>The straight line that fits it best.</summary>
    Linear,
}

/// <summary>What a spectrum's values measure.</summary>
public enum SpectrumScaling
{
    /// <summary>The strength of a tone, whatever the window and the segment's length.</summary>
    Spectrum,

    /// <summary>The strength of noise per hertz, whatever the window and the segment's length.</summary>
    Density,
}

/// <summary>How the segments' powers at a frequency become one value.</summary>
public enum Averaging
{
    /// <summary>Their mean.</summary>
    Mean,

    /// <summary>
    /// Their median, which a few loud segments do not move. As in scipy, it is scaled so that for noise it estimates
    /// the mean.
    /// </summary>
    Median,

    /// <summary>The largest, as an analyser's peak hold gives it.</summary>
    Maximum,
}

/// <summary>Whose short-time transform to give. A model needs the one that it was trained on.</summary>
public enum StftConvention
{
    /// <summary>
    /// <c>scipy.signal.stft</c>: scaled bins, zeros after the window up to the FFT's length, and zeros after the signal
    /// until its last segment is whole.
    /// </summary>
    Scipy,

    /// <summary>
    /// <c>librosa.stft</c>: unscaled bins, the window in the middle of the FFT's length, and half that length of zeros
    /// at each end of the signal.
    /// </summary>
    Librosa,

    /// <summary><c>torch.stft</c>: as librosa's, but the signal is reflected at its ends.</summary>
    Torch,
}

/// <summary>How a signal is cut into segments. The defaults are those of <c>scipy.signal</c>.</summary>
public abstract record SegmentOptions
{
    private protected SegmentOptions()
    {
    }

    /// <summary>Samples a second; scipy's <c>fs</c>.</summary>
    public double SampleRate { get; init; } = 1;

    /// <summary>The taper of each segment.</summary>
    public Window Window { get; init; } = Window.Hann;

    /// <summary>The samples in a segment; scipy's <c>nperseg</c>.</summary>
    public int SegmentLength { get; init; } = 256;

    /// <summary>
    /// The samples that a segment shares with the next, by default half of them; scipy's <c>noverlap</c>.
    /// </summary>
    public int? Overlap { get; init; }

    /// <summary>The length to which a segment is padded with zeros, by default its own; scipy's <c>nfft</c>.</summary>
    public int? FftLength { get; init; }

    /// <summary>
    /// The most threads that a call on a whole signal may use, the caller's included. The result has the same bits with
    /// any number. A <see cref="WelchEstimator{T}"/> keeps to the caller's thread.
    /// </summary>
    public int Threads { get; init; } = 1;

    /// <summary>How hard to look for the fastest transforms. The first call with some sizes does the search.</summary>
    public Effort Effort { get; init; }

    /// <inheritdoc cref="PlanOptions.Wisdom"/>
    public Wisdom? Wisdom { get; init; }

    /// <summary>Rules of your own, which the planner weighs beside the built-in ones.</summary>
    public RuleSet? Rules { get; init; }

    internal Jobs.JobSearch Search => new(Effort, Wisdom, Rules);
}

/// <summary>The arguments of <c>scipy.signal.welch</c>.</summary>
public sealed record WelchOptions : SegmentOptions
{
    /// <summary>By default the mean is taken off each segment.</summary>
    public Detrend Detrend { get; init; } = Detrend.Constant;

    /// <summary>By default power per hertz.</summary>
    public SpectrumScaling Scaling { get; init; } = SpectrumScaling.Density;

    /// <summary>By default the mean; scipy's <c>average</c>.</summary>
    public Averaging Averaging { get; init; }

    internal static WelchOptions Default { get; } = new();
}

/// <summary>The arguments of the short-time transform and its inverse.</summary>
public sealed record StftOptions : SegmentOptions
{
    /// <summary>By default scipy's. The other options keep their defaults whichever it is.</summary>
    public StftConvention Convention { get; init; }

    /// <summary>
    /// By default a complex tone of amplitude 1 gives a bin of magnitude 1. Only scipy's convention scales.
    /// </summary>
    public SpectrumScaling Scaling { get; init; } = SpectrumScaling.Spectrum;

    /// <summary>
    /// Whether the signal is padded, so that the first segment is centred on its first sample. False is scipy's
    /// <c>boundary=None, padded=False</c>, and the others' <c>center=False</c>. A sample at either end to which the
    /// window gives no weight is then in no segment's bins, and the inverse returns 0 for it: with Hann's window, the
    /// first sample.
    /// </summary>
    public bool PadEnds { get; init; } = true;

    internal static StftOptions Default { get; } = new();
}
