using System.Globalization;

namespace Twiddle.Cli;

/// <summary>How evenly two or more times are spaced, given that they were rounded when they were written.</summary>
internal sealed class Spacing
{
    // As shares of a step. A dropped row puts some time off by a third of a step or more.
    private const double Jitter = 0.02, MostRounding = 0.25;

    private readonly decimal[] times;
    private readonly double[] offsets;
    private readonly double step, deviation;

    public Spacing(decimal[] times)
    {
        this.times = times;
        offsets = Array.ConvertAll(times, time => (double)(time - times[0]));
        step = offsets[^1] / (times.Length - 1);
        for (int i = 0; i < offsets.Length; i++)
            deviation = Math.Max(deviation, Math.Abs(offsets[i] - i * step));
    }

    public double UsualStep => Steps().Order().ElementAt((times.Length - 2) / 2);

    /// <summary>The index of the time whose step is least usual, or null if all are even.</summary>
    public int? FindUneven()
    {
        if (step > 0 && (deviation <= Jitter * step || deviation <= Math.Min(Resolution(), MostRounding * step)))
            return null;
        double usual = UsualStep;
        double[] errors = [.. Steps().Select(each => each > 0 ? Math.Abs(each - usual) : double.MaxValue)];
        double worst = errors.Max();
        return 1 + Array.FindIndex(errors, error => error >= Math.Min(worst, usual / 2));
    }

    /// <summary>The rate with the fewest digits that the times allow: 44100, not 44100.0007.</summary>
    public double Rate(decimal secondsPerUnit)
    {
        double rate = 1 / (step * (double)secondsPerUnit), uncertainty = rate * (2 * deviation / offsets[^1] + 1e-15);
        return Enumerable.Range(1, 17)
            .Select(digits => double.Parse(rate.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
            .First(rounded => Math.Abs(rounded - rate) <= uncertainty);
    }

    private IEnumerable<double> Steps() => offsets.Zip(offsets.Skip(1), (before, after) => after - before);

    // One unit of the last digit, whether the writer kept a number of decimals or of significant digits.
    private double Resolution()
    {
        static int Exponent(decimal time) => (int)Math.Floor(Math.Log10(Math.Abs((double)time)));
        var nonzero = Array.FindAll(times, time => time != 0);
        return Math.Pow(10, nonzero.Max(Exponent) - nonzero.Max(time => Exponent(time) + time.Scale));
    }
}
