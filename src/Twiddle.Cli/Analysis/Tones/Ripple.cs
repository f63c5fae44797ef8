using System.Runtime.InteropServices;
using Twiddle.Signals;

namespace Twiddle.Cli;

/// <summary>
/// How high and how wide the ripples of a spectrum's noise are. The window and the segments tell that for steady noise.
/// Noise in bursts fills fewer segments, or less of one, and so the spectrum's own ripples count where they are larger.
/// </summary>
/// <param name="Law">The distribution of one bin.</param>
/// <param name="BinsPerValue">Neighbouring bins are alike: this many are worth one independent value.</param>
internal sealed record Ripple(NoiseLaw Law, double BinsPerValue)
{
    // A median of powers varies as much as a mean of ln²2 as many.
    private const double MedianEfficiency = 0.48;

    // Noise has a maximum for about every two independent values.
    private const double ValuesPerMaximum = 2.1;

    private const double SegmentStep = 1.25;
    private const int FewestMaxima = 32, MostSamples = 4096;

    public static Ripple Of(BinPowers powers)
    {
        var options = powers.Options;
        int hop = powers.Length - (options.Overlap ?? powers.Length / 2);
        double segments = powers.Response.IndependentSegments(powers.Segments, hop);
        if (options.Averaging == Averaging.Median)
            segments *= MedianEfficiency;
        bool isMaximum = options.Averaging == Averaging.Maximum;
        var law = new NoiseLaw(segments, isMaximum);
        for (double spread = segments > 1 ? Spread(powers) : 0; segments > 1 && law.Spread < spread;)
            law = new(segments /= SegmentStep, isMaximum);
        double measured = powers.Segments == 1 ? DistanceOfMaxima(powers) / ValuesPerMaximum : 0;
        return new(law, Math.Max(powers.Response.BinsPerValue, measured));
    }

    // As NoiseLaw.Spread. Second differences ignore the noise's slope, and have six times the variance of a bin.
    private static double Spread(BinPowers powers)
    {
        int apart = powers.Response.MainLobe + 1, count = powers.Values.Length;
        List<double> bends = [];
        for (int bin = apart; bin + apart < count; bin += 1 + count / MostSamples)
        {
            double bend = Math.Log(powers[bin - apart] / powers[bin] * (powers[bin + apart] / powers[bin]));
            if (double.IsFinite(bend))
                bends.Add(Math.Abs(bend));
        }
        return bends is [] ? 0 : 2 * Median.Of(CollectionsMarshal.AsSpan(bends)) / Math.Sqrt(6);
    }

    private static double DistanceOfMaxima(BinPowers powers)
    {
        List<double> distances = [];
        for (int bin = 1, last = 0; bin < powers.Values.Length; bin++)
        {
            if (!powers.IsMaximum(bin))
                continue;
            distances.Add(bin - last);
            last = bin;
        }
        return distances.Count < FewestMaxima ? 0 : Median.Of(CollectionsMarshal.AsSpan(distances));
    }
}
