using Twiddle.Signals;

namespace Twiddle.Cli;

/// <summary>
/// Where the frequencies of a spectrum are drawn. A position is the true frequency, its logarithm or its mels.
/// </summary>
/// <param name="Center">The true frequency of the spectrum's 0 Hz.</param>
/// <param name="IsLogarithmic">Whether equal ratios are equally far apart.</param>
internal sealed record FrequencyAxis(double Center, bool IsLogarithmic)
{
    // The first digits that get a tick in each decade, from the densest choice to the sparsest.
    private static readonly int[][] TickDigits = [[1, 2, 3, 4, 5, 6, 7, 8, 9], [1, 2, 5], [1]];

    // The first tick above 0 on a mel axis. Each later one is an octave higher.
    private const double LowestMelTick = 500;

    // A mel axis whose ends have a smaller ratio gets even ticks.
    private const double MelTickSpan = 8;

    /// <summary>Whether it has Slaney's mel scale, which is even up to 1 kHz and logarithmic above.</summary>
    public bool IsMel { get; init; }

    public static InputException NothingToShow() =>
        new("--log-frequency needs a bin above 0 Hz, and there is none to show.");

    public bool Shows(double frequency) => !IsLogarithmic || Center + frequency > 0;

    /// <summary>How many of the first of some ascending frequencies have no position.</summary>
    public int CountHidden(double[] frequencies) =>
        Array.FindIndex(frequencies, Shows) is >= 0 and int first ? first : frequencies.Length;

    public double PositionOf(double frequency) =>
        IsMel ? Mels.Of(Center + frequency, MelScale.Slaney)
        : IsLogarithmic ? Math.Log10(Center + frequency)
        : Center + frequency;

    public double TrueFrequencyAt(double position) =>
        IsMel ? Mels.ToHertz(position, MelScale.Slaney) : IsLogarithmic ? Math.Pow(10, position) : position;

    public double FrequencyAt(double position) => TrueFrequencyAt(position) - Center;

    /// <summary>The positions at the ends of a plot of some ascending frequencies.</summary>
    public (double From, double To) Ends(double[] frequencies, double resolution)
    {
        int first = CountHidden(frequencies);
        if (first == frequencies.Length)
            throw NothingToShow();
        return (PositionOf(frequencies[first]), PositionOf(Math.Max(frequencies[^1], frequencies[first] + resolution)));
    }

    /// <summary>Parts the ascending frequencies that are shown into runs, one for each column that has any.</summary>
    public List<Range> Runs(double[] frequencies, Func<double, int> columnOfPosition)
    {
        List<Range> runs = [];
        for (int start = CountHidden(frequencies), end = start; start < frequencies.Length; start = end)
        {
            int column = columnOfPosition(PositionOf(frequencies[start]));
            while (end < frequencies.Length && columnOfPosition(PositionOf(frequencies[end])) == column)
                end++;
            runs.Add(start..end);
        }
        return runs;
    }

    /// <summary>
    /// Round true frequencies between two positions, no more than about <paramref name="most"/> of them.
    /// </summary>
    public IEnumerable<double> Ticks(double from, double to, double most)
    {
        const double Slack = 1e-9;
        double lowest = TrueFrequencyAt(from), highest = TrueFrequencyAt(to);
        if (IsLogarithmic && to - from > 1)
        {
            int[] digits = Array.Find(TickDigits, digits => digits.Length * (to - from) <= most) ?? TickDigits[^1];
            return Enumerable.Range((int)Math.Floor(from), (int)(to - from) + 2)
                .SelectMany(decade => digits.Select(digit => digit * Math.Pow(10, decade)))
                .Where(tick => tick >= lowest * (1 - Slack) && tick <= highest * (1 + Slack));
        }
        if (IsMel && highest > MelTickSpan * Math.Max(lowest, LowestMelTick / 2))
        {
            int octaves = (int)Math.Log2(highest / LowestMelTick) + 1;
            return Enumerable.Range(0, octaves).Select(octave => Math.ScaleB(LowestMelTick, octave)).Prepend(0)
                .Where(tick => tick >= lowest);
        }
        double step = Readable.RoundStep((highest - lowest) / most), first = Math.Ceiling(lowest / step - Slack);
        return Enumerable.Range(0, (int)most + 2).Select(index => (first + index) * step + 0)
            .Where(tick => tick <= highest + Slack * step);
    }
}
