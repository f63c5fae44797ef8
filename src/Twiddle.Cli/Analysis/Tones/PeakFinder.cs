namespace Twiddle.Cli;

/// <summary>A tone at a position between bins, which is negative below zero frequency.</summary>
internal sealed record Tone(double Bin, double Amplitude, double Magnitude);

/// <summary>
/// Finds the tones in a power spectrum, and fits the window's own shape to each for its true frequency and amplitude.
/// </summary>
/// <param name="powers">The spectrum.</param>
/// <param name="channels">How many such spectra share the rate of false alarms.</param>
/// <param name="rounding">The share of the strongest magnitude under which nothing is a tone.</param>
internal sealed class PeakFinder(BinPowers powers, int channels, double rounding = PeakFinder.RoundingOfDoubles)
{
    /// <summary>A shorter segment has too few bins to show its noise, and every maximum counts.</summary>
    public const int ShortestJudged = 64;

    /// <summary>
    /// Rounding is not like noise: that of a steady tone is a row of tones. They lie under these shares of the
    /// strongest magnitude, with room for the sums that made the doubles.
    /// </summary>
    public const double RoundingOfDoubles = 1e-12, RoundingOfFloats = 3e-8;

    // The share of files of noise alone in which a tone is found.
    private const double FalseAlarms = 1e-3;

    // Noise that is a smaller share of a peak does not matter to its height, and may be only the tone's side lobes.
    private const double NoiseThatMatters = 0.01;

    // The fit can lift a peak past others, so more are fitted than are kept.
    private const int SpareTones = 64;

    private readonly WindowResponse response = powers.Response;

    /// <summary>
    /// The strongest tones in the given bins, apart from noise and from the side lobes of stronger ones.
    /// </summary>
    public List<Tone> Find(int[] bins, int count)
    {
        double faintest = rounding * rounding * powers.Values.Max();
        int[] maxima = Array.FindAll(bins, bin => powers[bin] > faintest && powers.IsMaximum(bin));
        Array.Sort(Array.ConvertAll(maxima, bin => -powers[bin]), maxima);

        var noise = powers.Length < ShortestJudged ? null : new LocalNoise(powers, FalseAlarms / channels);
        List<Tone> tones = [];
        bool[] isJudged = new bool[powers.Values.Length];
        // A tone may be taken for the noise beside another. So once it is known, its neighbours are judged again.
        for (int known = -1; known < tones.Count;)
        {
            known = tones.Count;
            foreach (int bin in maxima)
            {
                if (isJudged[bin] || tones.Count >= count + SpareTones)
                    continue;
                isJudged[bin] = true;
                if (ToneAt(bin, noise, tones) is not { } tone)
                    continue;
                tones.Add(tone);
                noise?.Remove(tone);
                for (int distance = response.MainLobe; distance <= noise?.Reach; distance++)
                    isJudged[powers.IndexOf(bin - distance)] = isJudged[powers.IndexOf(bin + distance)] = false;
            }
        }
        tones.Sort((a, b) => a.Amplitude == b.Amplitude ? b.Bin.CompareTo(a.Bin) : b.Amplitude.CompareTo(a.Amplitude));
        return tones[..Math.Min(count, tones.Count)];
    }

    private Tone? ToneAt(int bin, LocalNoise? noise, List<Tone> known)
    {
        double? under = noise is null ? 0 : noise.Under(bin);
        if (under is not { } level || Math.Sqrt(powers[bin]) <= 2 * Leakage(known, bin))
            return null;
        // A mean of many segments shows a tone that is little stronger than the noise, whose power adds to it.
        bool addsNoise = powers.Segments > 1 && level > NoiseThatMatters * powers[bin];
        return Fit(bin, addsNoise ? level : 0);
    }

    private double Leakage(List<Tone> tones, int bin)
    {
        double sum = 0;
        foreach (var tone in tones)
        {
            sum += From(tone, tone.Bin);
            if (tone.Amplitude != tone.Magnitude)
                sum += From(tone, -tone.Bin);
        }
        return sum;

        double From(Tone tone, double position) =>
            tone.Magnitude * response.AtMost(Math.Abs(Math.IEEERemainder(bin - position, powers.Length)));
    }

    // Least squares over the bin and its two neighbours. The tone lies towards the higher one.
    private Tone Fit(int bin, double noise)
    {
        double Magnitude(int place) => Math.Sqrt(Math.Max(0, powers[place] - noise));
        double below = Magnitude(bin - 1), middle = Magnitude(bin), above = Magnitude(bin + 1);
        int direction = Math.Sign(above - below);
        double near = Math.Max(below, above), far = Math.Min(below, above), low = 0, high = direction == 0 ? 0 : 1;
        while (high - low > 1e-8)
        {
            double third = (high - low) / 3;
            if (Misfit(low + third) <= Misfit(high - third))
                high -= third;
            else
                low += third;
        }
        double offset = Math.Round(low, 6), magnitude = middle / (offset == 0 ? 1 : response.At(offset));
        return new(powers.Signed(bin) + direction * offset, powers.Sides(bin) * magnitude, magnitude);

        double Misfit(double offset)
        {
            double a = response.At(1 + offset), b = response.At(offset), c = response.At(1 - offset);
            double height = (a * far + b * middle + c * near) / (a * a + b * b + c * c);
            return double.Hypot(double.Hypot(far - height * a, middle - height * b), near - height * c);
        }
    }
}
