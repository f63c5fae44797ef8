using System.Numerics;
using Twiddle.Jobs;
using Twiddle.Signals;

namespace Twiddle;

/// <summary>
/// The power of each frame of a real signal in bands of even pitch, as <c>librosa.feature.melspectrogram</c> gives it
/// with <see cref="StftConvention.Librosa"/>. It is immutable, and can be shared between threads.
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class MelSpectrogram<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostBands = 1 << 16;

    /// <summary>The decibels below the loudest band that librosa and torchaudio keep for their coefficients.</summary>
    private const double CepstrumRange = 80;

    private readonly SegmentWeights<T> weights;
    private readonly MelBank<T> bank;
    private readonly int threads;

    /// <summary>Makes the window and the bands.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the sample rate was not given.</exception>
    public MelSpectrogram(StftOptions options, MelOptions? mel = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        mel ??= new();
        weights = SegmentWeights<T>.Forward(options, options.Scaling, isComplex: false);
        if (options.SampleRate == StftOptions.Default.SampleRate)
            throw new ArgumentException("Mel bands are placed in hertz, so give a SampleRate.", nameof(options));
        double[] corners = CornersOf(mel, mel.HighestFrequency ?? options.SampleRate / 2);
        bank = new(weights.Cut.Frequencies(), corners, mel);
        Frequencies = Array.AsReadOnly(corners[1..^1]);
        threads = options.Threads;
    }

    /// <summary>The frequency at the peak of each band.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>The number of frames in a signal of some length.</summary>
    /// <exception cref="ArgumentException">The signal is too short.</exception>
    public int CountFrames(int length) => weights.Cut.CountSegments(length, bank.Bands, nameof(length));

    /// <summary>The powers by frame and then by band: the transpose of librosa's array.</summary>
    /// <exception cref="ArgumentException">The signal is too short.</exception>
    public T[,] Compute(ReadOnlySpan<T> samples)
    {
        var powers = new T[weights.Cut.CountSegments(samples.Length, bank.Bands), bank.Bands];
        Compute(samples, Scalars.Flat(powers));
        return powers;
    }

    /// <summary>
    /// Writes the bands of <see cref="CountFrames"/> frames, one frame after another. On one thread, a call after the
    /// first allocates nothing.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A length is wrong, or the destination overlaps the samples. Nothing is written.
    /// </exception>
    public void Compute(ReadOnlySpan<T> samples, Span<T> destination) =>
        new SpectrogramRows<T>(weights, bank).Write(samples, destination, threads);

    /// <summary>
    /// The mel-frequency cepstral coefficients by frame, as <c>librosa.feature.mfcc</c> gives them: the first of the
    /// orthonormal DCT-II of the bands in decibels, none of which is taken as more than 80 below the loudest.
    /// </summary>
    /// <exception cref="ArgumentException">The signal is too short, or the count is out of range.</exception>
    public T[,] Mfcc(ReadOnlySpan<T> samples, int count = 20)
    {
        int bands = bank.Bands;
        if (count < 1 || count > bands)
            throw new ArgumentOutOfRangeException(nameof(count), $"{bands} bands give from 1 to {bands} coefficients.");
        var levels = Compute(samples);
        Bins.ToDecibels(levels, range: CepstrumRange);
        var plan = Dct.Plan<T>(bands, DctType.II, new() { Normalization = Normalization.Ortho });
        var coefficients = new T[levels.GetLength(0), count];
        for (int frame = 0; frame < levels.GetLength(0); frame++)
        {
            var row = Scalars.Flat(levels).Slice(frame * bands, bands);
            plan.Forward(row);
            row[..count].CopyTo(Scalars.Flat(coefficients)[(frame * count)..]);
        }
        return coefficients;
    }

    private static double[] CornersOf(MelOptions mel, double highest)
    {
        if (mel.Bands is < 1 or > MostBands)
            throw new ArgumentException($"Bands is {mel.Bands}; it must be from 1 to {MostBands}.", nameof(mel));
        if (!Enum.IsDefined(mel.Scale))
            throw new ArgumentException("Scale must be one of its named values.", nameof(mel));
        double low = Mels.Of(mel.LowestFrequency, mel.Scale), high = Mels.Of(highest, mel.Scale);
        double[] corners = new double[mel.Bands + 2];
        for (int i = 0; i < corners.Length; i++)
        {
            corners[i] = Mels.ToHertz(double.Lerp(low, high, i / (mel.Bands + 1.0)), mel.Scale);
            if (!double.IsFinite(corners[i]) || (i == 0 ? mel.LowestFrequency < 0 : corners[i] <= corners[i - 1]))
            {
                throw new ArgumentException(
                    $"The bands cannot run from {mel.LowestFrequency} to {highest} Hz. "
                    + "LowestFrequency must be at least 0, and HighestFrequency finite and above it.",
                    nameof(mel));
            }
        }
        return corners;
    }
}
