using System.Numerics;
using System.Runtime.InteropServices;
using Twiddle.Signals;

namespace Twiddle.Cli;

/// <summary>
/// Measures the strongest tone of one channel. Each segment has its own fit, so the tone may drift between them. What
/// the fits leave is the noise, and its spectrum shows the spurs.
/// </summary>
internal sealed class ToneMeter
{
    // The fit has two unknowns for each order, and most of the samples must be left for the noise.
    private const int SamplesPerOrder = 8;

    // The bins on each side that show the noise under a harmonic, and those that hold a tone's own unsteadiness.
    private const int NoiseBins = 24, SkirtBins = 8;

    // A harmonic counts if it is this many standard deviations above the noise under it.
    private const double Deviations = 4;

    // A tone that changes by a larger share, between segments, is not one tone.
    private const double SteadyFrequency = 0.01, SteadyAmplitude = 0.1;

    private readonly WelchOptions options;
    private readonly bool isComplex;
    private readonly WindowResponse response;
    private readonly HarmonicFit fit;
    private readonly double[] segment, power, residue;

    // Summed over the segments that have a tone. The squared amplitudes are by order.
    private readonly double[] squares;
    private double noise, weightedFrequency;
    private long fitted;

    private (double Frequency, double Amplitude) first;
    private bool hasChanged;
    private int filled;

    public ToneMeter(WelchOptions options, bool isComplex, int highestOrder, WindowResponse response)
    {
        (this.options, this.isComplex, this.response) = (options, isComplex, response);
        squares = new double[Math.Min(highestOrder, Length / SamplesPerOrder) + 1];
        fit = new(Length, squares.Length - 1, isComplex);
        segment = new double[isComplex ? 2 * Length : Length];
        power = new double[Welch.CountBins(Length, options, isComplex)];
        residue = new double[power.Length];
    }

    public long Segments { get; private set; }

    /// <summary>False if the squares of the samples overflowed.</summary>
    public bool IsFinite { get; private set; } = true;

    private int Length => options.SegmentLength;

    public void Add(ReadOnlySpan<double> samples)
    {
        while (!samples.IsEmpty)
        {
            int count = Math.Min(samples.Length, segment.Length - filled);
            samples[..count].CopyTo(segment.AsSpan(filled));
            samples = samples[count..];
            filled = (filled + count) % segment.Length;
            if (filled == 0)
                AddSegment();
        }
    }

    /// <summary>Null if no segment has a tone.</summary>
    public Measurement? Result()
    {
        if (fitted == 0)
            return null;
        var rest = new BinPowers(residue, options, isComplex, fitted, response);
        double tone = squares[1], frequency = weightedFrequency / tone;
        double[] harmonics = [.. squares.Skip(2).Select((_, i) => Clear(order: i + 2, frequency, rest))];
        // Everything is a squared amplitude, which for a real tone is twice its power.
        double noiseSquare = isComplex ? noise : 2 * noise, distortion = harmonics.Sum();
        double spur = Math.Max(harmonics.Max(), StrongestSpur(rest));
        var result = new Measurement(
            frequency * options.SampleRate,
            Math.Sqrt(tone / fitted),
            Thd: Decibels.OfPower((distortion > 0 ? distortion : squares[2..].Sum()) / tone),
            Snr: -Decibels.OfPower(noiseSquare / tone),
            Sinad: -Decibels.OfPower((noiseSquare + distortion) / tone),
            Sfdr: -Decibels.OfPower(spur / tone));

        if (distortion == 0)
            result.Notes.Add("no harmonic stands clear of the noise, so THD is only an upper bound.");
        if (fitted < Segments)
            result.Notes.Add($"{Segments - fitted} of its {Segments} segments have no tone, and are left out.");
        if (hasChanged || IsMostlySkirt(rest, frequency))
        {
            result.Notes.Add("the tone is not steady, or has another close by, and that counts as noise. " +
                "Choose a steady stretch with --start and --end, or give a shorter --segment.");
        }
        return result;
    }

    private void AddSegment()
    {
        Segments++;
        Transform();
        IsFinite &= double.IsFinite(power.Sum() * Length * Length * Length);
        if (!IsFinite || FindTone() is not { } bin)
            return;
        fit.Subtract(segment, bin / Length);
        Transform();
        for (int i = 0; i < power.Length; i++)
            residue[i] += power[i];
        for (int order = 1; order < squares.Length; order++)
            squares[order] += fit.SquaredAmplitude(order);
        noise += fit.NoisePower;
        weightedFrequency += fit.Frequency * fit.SquaredAmplitude(1);

        double amplitude = Math.Sqrt(fit.SquaredAmplitude(1));
        if (fitted++ == 0)
            first = (fit.Frequency, amplitude);
        hasChanged |= Math.Abs(fit.Frequency / first.Frequency - 1) > SteadyFrequency
            || Math.Abs(amplitude / first.Amplitude - 1) > SteadyAmplitude;
    }

    private void Transform()
    {
        if (isComplex)
            Welch.Estimate(MemoryMarshal.Cast<double, Complex>(segment), power.AsSpan(), options);
        else
            Welch.Estimate(segment, power.AsSpan(), options);
    }

    // The search is spared while the strongest bin is the one nearest to the last segment's tone.
    private double? FindTone()
    {
        var powers = new BinPowers(power, options, isComplex, segments: 1, response);
        double last = fit.Frequency * Length;
        if (fitted > 0 && powers[(int)Math.Round(last)] is > 0 and var held && held == powers.Values.Max())
            return last;
        // What drift leaves of the offset is no tone, but may be the strongest peak.
        var tones = new PeakFinder(powers, channels: 1).Find([.. Enumerable.Range(0, power.Length)], count: 2);
        return tones.Find(tone => Math.Abs(tone.Bin) >= 1)?.Bin;
    }

    // A harmonic's squared amplitude without the noise under it, or 0 if it may be nothing but that noise.
    private double Clear(int order, double frequency, BinPowers rest)
    {
        int bin = (int)Math.Round(order * frequency % 1 * Length);
        double[] near = [.. Enumerable.Range(bin - NoiseBins, 2 * NoiseBins + 1).Select(place => rest[place])];
        // The median of a mean of n powers of noise is about 1 − 1/3n of their mean.
        double under = Median.Of(near) / (1 - 1.0 / (3 * fitted)) / response.NoiseBins * (isComplex ? 1 : 4);
        return squares[order] > under * (1 + Deviations / Math.Sqrt(fitted)) ? squares[order] - under : 0;
    }

    // As a squared amplitude. With no spur, the highest bin of the noise bounds the range.
    private double StrongestSpur(BinPowers rest)
    {
        int[] bins = [.. Enumerable.Range(0, power.Length).Where(bin => Math.Abs(rest.Signed(bin)) > 1)];
        double highest = bins.Max(bin => rest[bin] * rest.Sides(bin) * rest.Sides(bin));
        return new PeakFinder(rest, channels: 1).Find(bins, count: 1) is [var spur]
            ? Math.Max(highest, spur.Amplitude * spur.Amplitude)
            : highest;
    }

    private bool IsMostlySkirt(BinPowers rest, double frequency)
    {
        int bin = (int)Math.Round(frequency * Length), count = 2 * SkirtBins + 1;
        double skirt = Enumerable.Range(bin - SkirtBins, count).Sum(place => rest[place]);
        return power.Length > SkirtBins * count && 2 * skirt > rest.Values.Sum();
    }
}
