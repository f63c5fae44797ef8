using System.Runtime.CompilerServices;

namespace Twiddle.Cli;

/// <summary>The magnitude that a tone of 1 leaves in a bin at some distance from it.</summary>
internal sealed class WindowResponse
{
    /// <summary>The distance up to which <see cref="At"/> is right.</summary>
    public const int Reach = MostRuns / 8;

    // Counted in bins, the response hardly depends on the window's length, so a long window is summed in this many
    // runs.
    private const int MostRuns = 512;

    // A main lobe ends at its first dip below the one level, or where it sinks under the other.
    private const double HighestDip = 0.1, Negligible = 1e-6, LobeStep = 0.25;

    private readonly Dictionary<double, double> lastLobes = [];
    private readonly double[] sums;
    private readonly double total, thirdDifferences;
    private readonly int length, run;

    public WindowResponse(Window window, int length)
    {
        double[] weights = window.Periodic(length);
        (this.length, run) = (length, (length + MostRuns - 1) / MostRuns);
        sums = new double[(length + run - 1) / run];
        double squares = 0, fourthPowers = 0;
        for (int i = 0; i < length; i++)
        {
            sums[i / run] += weights[i];
            squares += weights[i] * weights[i];
            fourthPowers += weights[i] * weights[i] * weights[i] * weights[i];
        }
        double Weight(int i) => (uint)i < length ? weights[i] : 0;
        for (int i = 0; i < length + 3; i++)
            thirdDifferences += Math.Abs(Weight(i) - Weight(i - 3) - 3 * (Weight(i - 1) - Weight(i - 2)));
        total = Math.Abs(sums.Sum());
        NoiseBins = length * squares / (total * total);
        BinsPerValue = length * fourthPowers / (squares * squares);
        MainLobe = FindMainLobe();
    }

    /// <summary>The equivalent noise bandwidth.</summary>
    public double NoiseBins { get; }

    /// <summary>So many neighbouring bins of noise vary as one independent value does.</summary>
    public double BinsPerValue { get; }

    /// <summary>The bins from the middle of the main lobe to its end.</summary>
    public int MainLobe { get; }

    /// <summary>The fewest independent segments that some overlapping ones are worth.</summary>
    public double IndependentSegments(long segments, int hop)
    {
        // No eigenvalue of the segments' correlations is above the sum of a row.
        double row = 1, squares = sums.Sum(sum => sum * sum);
        int stride = Math.Max(1, run / hop);
        for (long apart = stride; apart < segments && apart * hop < length; apart += stride)
        {
            int shift = (int)(apart * hop / run);
            double correlation = sums.Skip(shift).Zip(sums, (later, earlier) => later * earlier).Sum() / squares;
            row += 2 * stride * Math.Abs(correlation) * (1 - (double)apart / segments);
        }
        return segments / row;
    }

    /// <summary>
    /// A bound for any distance. Past the reach of <see cref="At"/>, side lobes fall at least as fast as the
    /// rectangle's, and summing by parts three times shows where they fall faster.
    /// </summary>
    public double AtMost(double bins)
    {
        if (run == 1 || bins <= Reach)
            return At(bins);
        double fraction = Math.Round(bins % 1, 6);
        if (!lastLobes.TryGetValue(fraction, out double lobe))
        {
            for (int bin = Reach * 3 / 4; bin < Reach; bin++)
                lobe = Math.Max(lobe, At(bin + fraction));
            lastLobes[fraction] = lobe;
        }
        double smooth = thirdDifferences / total / Math.Pow(2 * double.SinPi(bins / length), 3);
        return Math.Min(lobe * Reach / bins, smooth);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double bins)
    {
        var (sine, cosine) = Math.SinCos(2 * Math.PI * bins * run / length);
        double real = 0, imaginary = 0;
        foreach (double sum in sums)
            (real, imaginary) = (real * cosine - imaginary * sine + sum, real * sine + imaginary * cosine);
        return Math.Sqrt(real * real + imaginary * imaginary) / total;
    }

    private int FindMainLobe()
    {
        double bins = LobeStep;
        while (bins < sums.Length / 2.0 && At(bins) > Negligible
            && (At(bins) > HighestDip || At(bins + LobeStep) < At(bins)))
            bins += LobeStep;
        return (int)Math.Ceiling(bins);
    }
}
