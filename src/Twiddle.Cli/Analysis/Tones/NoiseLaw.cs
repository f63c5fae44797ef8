namespace Twiddle.Cli;

/// <summary>
/// How the power of Gaussian noise in one bin is distributed, once some independent segments are combined. It is a
/// table over the logarithm of the power, so that a ratio of powers is a shift.
/// </summary>
internal sealed class NoiseLaw
{
    private const double LowestLogarithm = -28, Step = 0.01;
    private const int Points = 3300;

    // The mean of more segments is too narrow for the table, and the median of more values is as good as exact.
    private const int MostSegments = 1000, MostValues = 256;

    private readonly double[] chances = new double[Points], below, above;
    private readonly Dictionary<(int, int, double), double> ratios = [];

    /// <summary>One power is exponential, so a mean of several has the gamma distribution.</summary>
    public NoiseLaw(double segments, bool isMaximum)
    {
        segments = Math.Clamp(segments, 1, MostSegments);
        for (int i = 0; i < Points; i++)
        {
            double logarithm = LowestLogarithm + i * Step, power = Math.Exp(logarithm);
            chances[i] = isMaximum
                ? Math.Pow(1 - Math.Exp(-power), segments - 1) * Math.Exp(logarithm - power)
                : Math.Exp(segments * (1 + logarithm - power));
        }
        below = RunningShares(chances);
        above = RunningShares([.. Enumerable.Reverse(chances)]);
        Array.Reverse(above);
    }

    /// <summary>The natural logarithm of the upper quartile over the lower.</summary>
    public double Spread =>
        Step * (Array.FindIndex(below, share => share > 0.75) - Array.FindIndex(below, share => share > 0.25));

    /// <summary>The ratio to the true median that a bin passes with some chance.</summary>
    public double Ratio(double chance) => Ratio(MostValues, 0, chance);

    /// <summary>
    /// The ratio to the greater of two medians, each of some independent values, that a bin passes with some chance.
    /// The fewer the values, the more often a median is too low, and so the higher the ratio.
    /// </summary>
    public double Ratio(int values, int otherValues, double chance)
    {
        (values, otherValues) = (Math.Min(values, MostValues), Math.Min(otherValues, MostValues));
        if (values + otherValues == 0)
            return 1;
        if (ratios.TryGetValue((values, otherValues, chance), out double known))
            return known;
        double[] first = MedianBelow(values), second = MedianBelow(otherValues);
        int low = 0, high = Points;
        while (low < high)
        {
            int shift = (low + high) / 2;
            double passes = 0;
            for (int i = 1; i + shift < Points; i++)
                passes += (first[i] * second[i] - first[i - 1] * second[i - 1]) * above[i + shift];
            (low, high) = passes > chance ? (shift + 1, high) : (low, shift);
        }
        return ratios[(values, otherValues, chance)] = Math.Exp(low * Step);
    }

    private static double[] RunningShares(double[] weights)
    {
        double[] shares = new double[weights.Length];
        double total = weights.Sum(), sum = 0;
        for (int i = 0; i < weights.Length; i++)
            shares[i] = (sum += weights[i]) / total;
        return shares;
    }

    // The chance that the median of some values is below each power. That of no values is below all.
    private double[] MedianBelow(int values)
    {
        double[] weights = new double[Points];
        weights[0] = values == 0 ? 1 : 0;
        for (int i = 1; i < Points && values > 0; i++)
            weights[i] = chances[i] * Math.Pow(below[i] * above[i], (values - 1) / 2.0);
        return RunningShares(weights);
    }
}
