namespace Twiddle;

/// <summary>A scale of pitch, on which mel bands are evenly spaced.</summary>
public enum MelScale
{
    /// <summary>Slaney's, which is librosa's default: linear up to 1 kHz, and then logarithmic.</summary>
    Slaney,

    /// <summary>That of HTK, and torchaudio's default: 2595·log₁₀(1 + f/700).</summary>
    Htk,
}

/// <summary>The triangular bands of a mel spectrogram. The defaults are librosa's.</summary>
public sealed record MelOptions
{
    /// <summary>How many there are; librosa's <c>n_mels</c>.</summary>
    public int Bands { get; init; } = 128;

    /// <summary>Where the first starts, in hertz; <c>fmin</c>.</summary>
    public double LowestFrequency { get; init; }

    /// <summary>Where the last ends, by default at half the sample rate; <c>fmax</c>.</summary>
    public double? HighestFrequency { get; init; }

    /// <summary>By default Slaney's.</summary>
    public MelScale Scale { get; init; }

    /// <summary>
    /// Whether each triangle has an area of 1, as with <c>norm="slaney"</c>, or a height of 1, as in HTK.
    /// </summary>
    public bool HasUnitArea { get; init; } = true;

    /// <summary>Whether a band adds up the magnitudes of its bins and not their powers; <c>power=1</c>.</summary>
    public bool SumsMagnitudes { get; init; }
}
