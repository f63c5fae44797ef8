namespace Twiddle.Cli;

/// <summary>The place of each row on an even grid that starts at 0.</summary>
/// <param name="Places">They skip the rows that were lost.</param>
/// <param name="Step">In seconds.</param>
/// <param name="Error">How far off the time from the first place to the last may be.</param>
internal sealed record Grid(double[] Places, double Step, double Error)
{
    public double LostRows => Places[^1] + 1 - Places.Length;
}

/// <summary>
/// Reads times as the stamps of even rows that arrived late, singly or in packets. No row arrives early, so the least
/// delays lie on a line. After a pause the stamps come back to that line, unless rows were lost.
/// </summary>
internal sealed class Arrivals
{
    private const int FewestRows = 32, UsualWindow = 64, FewestPackets = 4, PacketsPerWindow = 3, Parts = 9, Rounds = 4;

    // In steps: a pause, and the least delay that counts. That must also exceed a share of the delays' scatter in a
    // window, and a multiple of the usual change of the least delay from one window to the next.
    private const double ShortestPause = 1.5, LeastDelay = 0.7, ShareOfScatter = 0.25, UsualChanges = 5;

    // A link that is hardly faster than the sensor needs this many times the pause to catch up.
    private const int SlowestRecovery = 20;

    // A late stamp shortens the next step. A simulator's steps are instead like their neighbours.
    private const double MostCorrelation = 0.2;

    // Stamps that repeat or go back cannot be the times of samples, so they may stray this much further from the line.
    private const double Leniency = 4;

    // The share by which the sensor's clock and the computer's may wander apart.
    private const double MostDrift = 1e-4;

    // The share by which the rate may be rounded, however little the stamps tell of it.
    private const double MostRounding = 0.005;

    private readonly ArraySegment<double> times;
    private readonly double[] places;
    private readonly int window;
    private double step;

    private Arrivals(ArraySegment<double> times)
    {
        (this.times, places) = (times, [.. Enumerable.Range(0, times.Count)]);
        int part = (times.Count - 1) / Parts;
        step = Median(Enumerable.Range(0, Parts).Select(i => times[(i + 1) * part] - times[i * part])) / part;
        step = step > 0 ? step : times[^1] / (times.Count - 1);

        double[] pauses = [.. Rows.Select(StepsBefore).Where(steps => steps > ShortestPause)];
        // A packet either comes after a pause, or has its rows dated back from its arrival, which is never quite right.
        bool isDatedBack = Rows.Count(row => StepsBefore(row) < 0) >= FewestPackets;
        double packet = isDatedBack ? times.Count / Rows.Count(row => Math.Abs(StepsBefore(row) - 1) > 0.5)
            : pauses.Length >= FewestPackets && 2 * Median(pauses) * pauses.Length > times.Count ? Median(pauses)
            : 1;
        double least = Math.Min(UsualWindow, times.Count / Parts);
        window = (int)Math.Clamp(PacketsPerWindow * packet, least, times.Count / PacketsPerWindow);

        // The earliest rows lie at like places in their packets, so they tell the step better.
        int[] earliest = EarliestRows();
        var slopes = earliest.Zip(earliest.Skip(1), (a, b) => (times[b] - times[a]) / (b - a));
        step = Median(slopes) is > 0 and var slope ? slope : step;
    }

    private IEnumerable<int> Rows => Enumerable.Range(1, times.Count - 1);

    private IEnumerable<int> WindowStarts => Enumerable.Range(0, times.Count / window).Select(i => i * window);

    /// <summary>Null if the times do not behave so.</summary>
    public static Grid? GridOf(ArraySegment<double> times) =>
        times.Count < FewestRows ? null : new Arrivals(times).Fit();

    private static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is var sorted ? sorted[sorted.Length / 2] : 0;

    private double StepsBefore(int row) => (times[row] - times[row - 1]) / step;

    private double Delay(int row) => times[row] / step - places[row];

    // The step and the losses each depend on the other.
    private Grid? Fit()
    {
        int[] earliest = [];
        double scatter = 0;
        for (int round = 0; round < Rounds; round++)
        {
            scatter = Median(WindowStarts.Select(
                start => Enumerable.Range(start, window).Max(Delay) - Delay(Earliest(start, start + window))));
            int[] all = EarliestRows();
            double change = Median(all.Zip(all.Skip(1), (a, b) => Math.Abs(Delay(b) - Delay(a))));
            double tolerance = Math.Max(LeastDelay, Math.Max(ShareOfScatter * scatter, UsualChanges * change));
            PlaceRows(tolerance, scatter);
            // A window whose earliest row is much later than that of the next is still catching up.
            all = EarliestRows();
            earliest = [.. all.Where((row, i) => row == all[^1] || Delay(row) < Delay(all[i + 1]) + 2 * tolerance)];
            step = LineFit.Of([.. earliest.Select(row => times[row])], i => places[earliest[i]]).Step;
            if (!(step > 0))
                return null;
        }

        double[] floor = [.. earliest.Chunk(earliest.Length / Parts + 1).Select(rows => rows.Min(Delay))];
        double leniency = Rows.Any(row => StepsBefore(row) <= 0) ? Leniency : 1;
        if (floor.Max() - floor.Min() > leniency * Math.Max(LeastDelay, scatter) + MostDrift * times.Count)
            return null;
        double Oddness(int row) => Delay(row) - Delay(row - 1);
        double covariance = Rows.Skip(1).Sum(row => Oddness(row) * Oddness(row - 1));
        if (covariance > MostCorrelation * Rows.Sum(row => Oddness(row) * Oddness(row)))
            return null;
        double spread = earliest.Max(Delay) - earliest.Min(Delay);
        return new(places, step, step * Math.Min(3 * spread / Math.Sqrt(earliest.Length), MostRounding * places[^1]));
    }

    private int[] EarliestRows() => [.. WindowStarts.Select(start => Earliest(start, start + window))];

    private int Earliest(int start, int end) =>
        Enumerable.Range(start, Math.Min(end, times.Count) - start).MinBy(Delay);

    private void PlaceRows(double tolerance, double scatter)
    {
        for (int row = 1; row < places.Length; row++)
        {
            places[row] = places[row - 1] + 1;
            // The last rows have little time to catch up.
            bool isNearEnd = row + 2 * window > places.Length;
            if (StepsBefore(row) > ShortestPause)
                places[row] += LostBefore(row, isNearEnd ? 2 * (tolerance + scatter) : tolerance);
        }
    }

    private double LostBefore(int row, double tolerance)
    {
        double pause = StepsBefore(row), before = Delay(row - 1);
        double LeastAfter(double rows)
        {
            double least = double.PositiveInfinity;
            for (int later = row; later < Math.Min(times.Count, row + rows) && least > before; later++)
                least = Math.Min(least, times[later] / step - (places[row] + later - row));
            return least;
        }

        double lasting = LeastAfter(4 * window + SlowestRecovery * pause);
        if (lasting <= before)
            return 0;
        before = Delay(Earliest(Math.Max(0, row - 2 * window), row));
        // Near rows tell the loss best, since an error of the step adds up.
        return lasting > before + tolerance ? Math.Round(LeastAfter(2 * window + pause) - before) : 0;
    }
}
