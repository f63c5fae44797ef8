using System.Numerics;
using Twiddle.Convolutions;
using Twiddle.Signals;

namespace Twiddle;

/// <summary><see cref="Welch"/>'s estimate for a signal that arrives in blocks. Its memory does not grow. It is for one thread at a time.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class WelchEstimator<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Segmentation segmentation;
    private readonly SegmentSpectra<T> spectra;
    private readonly double[] sums;

    /// <summary>With <paramref name="isComplex"/>, the samples are pairs of a real and an imaginary part, as I/Q data is.</summary>
    public WelchEstimator(WelchOptions? options = null, bool isComplex = false)
    {
        options ??= new();
        if (!Enum.IsDefined(options.Detrend))
            throw new ArgumentException("Detrend must be one of its named values.", nameof(options));
        segmentation = new(options, options.Scaling, isComplex);
        sums = new double[segmentation.Bins];
        spectra = new(segmentation, options.Detrend, bins =>
        {
            Pointwise.AddPower(bins, sums);
            Segments++;
        });
    }

    /// <summary>The whole segments so far.</summary>
    public long Segments { get; private set; }

    /// <summary>Takes the next samples, however many.</summary>
    public void Add(ReadOnlySpan<T> samples) => spectra.Add(samples);

    /// <summary>The mean over the segments so far. More samples may follow.</summary>
    /// <exception cref="InvalidOperationException">No segment is whole yet.</exception>
    public PowerSpectrum ToSpectrum()
    {
        if (Segments == 0)
            throw new InvalidOperationException($"A spectrum needs at least one whole segment of {segmentation.Length} samples.");
        double[] power = new double[sums.Length];
        for (int bin = 0; bin < power.Length; bin++)
        {
            bool hasMirrorImage = !segmentation.IsComplex && bin > 0 && 2 * bin < segmentation.FftLength;
            power[bin] = sums[bin] * (hasMirrorImage ? 2 : 1) / Segments;
        }
        return new(segmentation.Frequencies(), power);
    }
}
