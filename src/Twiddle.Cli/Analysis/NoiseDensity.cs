using Twiddle.Signals;

namespace Twiddle.Cli;

/// <summary>The density of the noise in one stretch of frequencies.</summary>
internal readonly record struct NoiseLevel(double Frequency, double Density);

/// <summary>The power per hertz of a spectrum without its tones, from equal stretches of its band.</summary>
/// <param name="Typical">That of the median stretch and those like it.</param>
/// <param name="Lowest">The quietest stretch.</param>
/// <param name="Highest">The loudest stretch.</param>
internal sealed record NoiseDensity(double Typical, NoiseLevel Lowest, NoiseLevel Highest)
{
    private const int MostStretches = 16, FewestBins = 64;

    // Noise passes this many times its median in one bin of thirty thousand, which holds 0.002 dB of its power.
    private const double ToneRatio = 15;

    // Stretches within this ratio of the median are averaged, which is more precise than the median alone.
    private const double UsualRatio = 1.5;

    // Chance alone parts the stretches of white noise by less.
    private const double FlatRatio = 4;

    public bool IsFlat => Highest.Density <= FlatRatio * Lowest.Density;

    public static NoiseDensity Of(double[] densities, double[] frequencies)
    {
        var levels = new NoiseLevel[Math.Clamp(densities.Length / FewestBins, 1, MostStretches)];
        for (int i = 0; i < levels.Length; i++)
        {
            int start = i * densities.Length / levels.Length, end = (i + 1) * densities.Length / levels.Length;
            levels[i] = new(frequencies[(start + end) / 2], MeanWithoutTones(densities[start..end]));
        }
        double[] all = Array.ConvertAll(levels, level => level.Density);
        double median = Median.Of(all);
        double typical = all.Where(density => density <= UsualRatio * median && UsualRatio * density >= median)
            .DefaultIfEmpty(median).Average();
        return new(typical, levels.MinBy(level => level.Density), levels.MaxBy(level => level.Density));
    }

    private static double MeanWithoutTones(double[] densities)
    {
        double limit = ToneRatio * Median.Of(densities);
        return Array.FindAll(densities, density => density <= limit).Average();
    }
}
