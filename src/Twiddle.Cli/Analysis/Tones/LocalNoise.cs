using Twiddle.Signals;

namespace Twiddle.Cli;

/// <summary>
/// Judges a peak against the noise near it, at a constant rate of false alarms. The noise is the greater of the medians
/// on the peak's two sides: a median ignores other tones, and the greater one is safe on a slope or at a band's edge.
/// </summary>
internal sealed class LocalNoise
{
    // The independent values on each side, over all segments, and the fewest along the frequencies.
    private const int UsualValues = 16, NearValues = 4;

    // The chance for one bin in the tests that only a few bins of noise ever face: in a narrow band, and near 0 Hz.
    private const double ChanceInBand = 1e-3, ChanceNearZero = 1e-5;

    // However smooth many segments make the noise, its own shape may rise by this much.
    private const double LeastRatio = 2;

    // A tone that wanders, or a note of music, leaves a hump. That is a peak if it falls by the ratio within less than
    // a semitone, and within a share of the whole spectrum that a plot shows as a line.
    private const double HumpRatio = 10, HumpOfFrequency = 0.04, HumpOfSpectrum = 0.005;

    // The powers of 1/f by which noise rises towards 0 Hz: that of brown noise, and the doubt in a measured one.
    private const double BrownSlope = 2, SlopeDoubt = 0.7;

    // A slope is measured between one side and a stretch beyond it that is this many times as wide.
    private const int FarWidths = 3;

    // Drift may fill only the lowest bins. Chance seldom lifts the nearest ones this far over the whole side.
    private const double EvidentRise = 4;

    // The mean of a random walk is a single draw, and may be this many times its usual power.
    private const double MeanOfWalk = 32;

    private readonly BinPowers powers;
    private readonly Ripple ripple;
    private readonly double chance, leastRatio;
    private readonly int width, nearWidth;

    // The powers without the tones that are known. Their main lobes are NaN.
    private readonly double[] rest;
    private readonly double[] gathered;

    // The power that the known tones may leak into the side of bin 0. It looks like red noise, and hides an offset.
    private double leakageNearZero;

    /// <param name="powers">The spectrum.</param>
    /// <param name="falseAlarms">The chance that noise alone has a peak which stands clear.</param>
    public LocalNoise(BinPowers powers, double falseAlarms)
    {
        (this.powers, ripple, rest) = (powers, Ripple.Of(powers), [.. powers.Values]);
        // A bin has two ways to pass, as a steady tone and as one that wanders.
        chance = falseAlarms / 2 / rest.Length;
        leastRatio = Math.Max(LeastRatio, ripple.Law.Ratio(chance));
        nearWidth = (int)Math.Ceiling(NearValues * ripple.BinsPerValue);
        width = Math.Max(nearWidth, (int)Math.Ceiling(UsualValues * ripple.BinsPerValue / powers.Segments));
        gathered = new double[Math.Max(FarWidths * width, (int)(HumpOfSpectrum * rest.Length))];

        // Tones may lie so close that their lobes fill most of the bins.
        var shapes = new LobeShapes(powers);
        for (int bin = 0; bin < rest.Length; bin++)
        {
            var (first, count) = powers.IsMaximum(bin) ? shapes.LobeAt(bin) : default;
            for (int i = 0; i < count; i++)
                rest[powers.IndexOf(first + i)] = double.NaN;
        }
    }

    /// <summary>How far from a tone <see cref="Remove"/> can change a verdict, in bins.</summary>
    public int Reach => WindowResponse.Reach + width;

    /// <summary>The power of the noise under a maximum that stands clear of it, or else null.</summary>
    public double? Under(int bin)
    {
        // A real bin has one degree of freedom where the others have two, and so strays twice as far.
        double power = powers[bin] / (powers.IsComplex || powers.Sides(bin) == 2 ? 1 : 2);
        bin = powers.Signed(bin);
        return UnderSteadyTone(bin, power) ?? UnderWanderingTone(bin, power);
    }

    /// <summary>Takes a tone's lobes out of the noise. Its side lobes leave their beat with the noise behind.</summary>
    public void Remove(Tone tone)
    {
        int middle = (int)Math.Round(tone.Bin), mainLobe = powers.Response.MainLobe;
        if (middle != 0)
        {
            double sideLobe = Math.Max(Math.Abs(middle) - width / 2, mainLobe) + 0.5;
            leakageNearZero += Math.Pow(tone.Magnitude * powers.Response.AtMost(sideLobe), 2);
        }
        int reach = Math.Min(Math.Max(WindowResponse.Reach, mainLobe), (powers.Length - 1) / 2);
        for (int bin = middle - reach; bin <= middle + reach; bin++)
        {
            double distance = Math.Abs(bin - tone.Bin), lobe = tone.Magnitude * powers.Response.At(distance);
            ref double power = ref rest[powers.IndexOf(bin)];
            power = distance < mainLobe ? double.NaN : Math.Abs(power - lobe * lobe);
        }
    }

    private double? UnderSteadyTone(int bin, double power)
    {
        int outwards = bin < 0 ? -1 : 1;
        int outerFoot = Foot(bin, outwards), innerFoot = Foot(bin, -outwards);
        var outer = Look(bin, outwards, outerFoot, width);
        if (power <= leastRatio * outer.Level)
            return null;
        var inner = Look(bin, -outwards, innerFoot, width);
        if (!Clears(power, inner, outer, chance))
            return null;

        // A band of noise may be too narrow to fill half a side.
        Side nearInner = Look(bin, -outwards, innerFoot, nearWidth);
        Side nearOuter = Look(bin, outwards, outerFoot, nearWidth);
        if (!Clears(power, nearInner, nearOuter, ChanceInBand))
            return null;

        // Near 0 Hz the inner side is short. Either it shows that the noise does not rise, or the worst is assumed.
        bool isSafe = Math.Abs(bin) >= innerFoot + width
            || (bin == 0 && leakageNearZero > outer.Level)
            || (bin != 0 && inner.Values > 0 && Clears(power, inner, default, ChanceNearZero))
            || outer.Level == 0
            || Clears(power, outer with { Level = outer.Level * Rise(bin, nearOuter, outer) }, default, ChanceNearZero);
        return isSafe ? Math.Max(inner.Level, outer.Level) : null;
    }

    private double? UnderWanderingTone(int bin, double power)
    {
        int wide = (int)Math.Min(HumpOfFrequency * Math.Abs(bin), HumpOfSpectrum * rest.Length);
        if (wide <= nearWidth)
            return null;
        for (int distance = 1; distance <= wide; distance++)
        {
            if (Math.Max(powers[bin - distance], powers[bin + distance]) > powers[bin])
                return null;
        }
        int foot = powers.Response.MainLobe + 1;
        Side lower = Look(bin, -1, foot, wide), upper = Look(bin, 1, foot, wide);
        double level = Math.Max(lower.Level, upper.Level);
        return power > HumpRatio * level && Clears(power, lower, upper, chance) ? level : null;
    }

    private bool Clears(double power, Side one, Side other, double chanceOfNoise)
    {
        double level = Math.Max(one.Level, other.Level);
        return power > LeastRatio * level && power > level * ripple.Law.Ratio(one.Values, other.Values, chanceOfNoise);
    }

    // The distance at which a peak ends. A tone that fades or glides has a wide peak, but in one segment a smooth one.
    private int Foot(int bin, int direction)
    {
        int distance = powers.Response.MainLobe + 1, room = Room(bin, direction);
        if (powers.Segments > 1)
            return distance;
        int fall = 1;
        while (fall <= room && powers[bin + direction * fall] < powers[bin + direction * (fall - 1)])
            fall++;
        return Math.Max(distance, fall - 1);
    }

    // How many times stronger the noise may be at a bin than on its outer side, if it follows a power of 1/f.
    private double Rise(int bin, Side near, Side outer)
    {
        static double Slope(Side lower, Side higher) =>
            Math.Max(0, Math.Log(lower.Level / higher.Level) / Math.Log(higher.Middle / lower.Middle));
        var far = Look(bin, bin < 0 ? -1 : 1, outer.End, FarWidths * width);
        double slope = far.Values < NearValues || far.Level == 0 ? BrownSlope : Slope(outer, far);
        if (near.Level > EvidentRise * outer.Level)
            slope = Math.Max(slope, Slope(near, outer));
        double doubt = SlopeDoubt * Math.Min(1, ripple.Law.Spread);
        double rise = Math.Pow(outer.Middle / Math.Max(Math.Abs(bin), 0.5), slope + doubt);
        // Bin 0 also holds all that is slower than a segment.
        double slower = Math.Pow(MeanOfWalk * powers.Segments, Math.Max(0, Math.Min(slope, BrownSlope) - SlopeDoubt));
        return bin == 0 ? rise * slower : rise;
    }

    // A side ends at 0 Hz, where coloured noise has its summit, and at the end of a real spectrum.
    private int Room(int bin, int direction) =>
        bin * direction < 0 ? Math.Abs(bin)
        : powers.IsComplex ? powers.Length / 2
        : direction > 0 ? rest.Length - 1 - bin
        : 0;

    private Side Look(int bin, int direction, int start, int wanted)
    {
        int count = 0, distance = start, room = Room(bin, direction);
        for (; distance <= room && count < wanted; distance++)
        {
            double power = rest[powers.IndexOf(bin + direction * distance)];
            if (!double.IsNaN(power))
                gathered[count++] = power;
        }
        double level = count == 0 ? 0 : Median.Of(gathered.AsSpan(0, count));
        int values = count == 0 ? 0 : Math.Max(1, (int)(count / ripple.BinsPerValue));
        return new(level, values, Math.Abs(bin) + (start + distance - 1) / 2.0, distance);
    }

    /// <summary>Some bins on one side of a peak.</summary>
    /// <param name="Level">Their median.</param>
    /// <param name="Values">The independent values that they are worth.</param>
    /// <param name="Middle">On an outer side, their distance from 0 Hz.</param>
    /// <param name="End">The distance from the peak to the next bin after them.</param>
    private readonly record struct Side(double Level, int Values, double Middle, int End);
}
