namespace Twiddle.Cli;

/// <summary>
/// Asks the samples whether they were taken at their uneven times. Times in milliseconds with every tenth step doubled
/// are 1000 Hz with lost rows, or 900 Hz rounded, and only the samples can tell. Even ones of a tone obey the rule
/// d[n] + d[n-2] = c · d[n-1] in their differences d, and those of any signal obey it no worse where the times are odd.
/// </summary>
internal static class Continuity
{
    private const int FewestRows = 16, MostRows = 1 << 16, MostSeries = 16, RowsOfRule = 3;

    // The power of the rule's errors, over that of d, in a signal that surely runs on.
    private const double MostSmoothError = 0.003;

    // How much worse the rule must hold where the times are odd. A margin for chance falls with the root of the rows.
    private const double ClearBreak = 3, MarginOfOneRow = 10;

    // The size of d at the long steps, over that at the short ones, in a signal that runs on. The range is wide,
    // since the long steps may always meet a tone at the same phase.
    private const double LeastPace = 0.1, MostPace = 1.7;

    /// <summary>Whether more series follow the times than run on evenly over the grid.</summary>
    public static bool FollowsTimes(Track track, double step, Func<int, double> placeOf)
    {
        var times = track.Timeline!.Times;
        double Oddness(int row) => (times[row] - times[row - 1]) / step - 1;
        int[] rows = [.. Enumerable.Range(0, Math.Min(times.Count, MostRows)).Skip(RowsOfRule)
            .Where(row => placeOf(row) - placeOf(row - RowsOfRule) == RowsOfRule)];
        // A slower sensor's column may change only as each packet starts.
        var all = track.Series.Take(MostSeries).ToList();
        var lively = all.FindAll(values => 2 * rows.Count(row => values[row] != values[row - 1]) > rows.Length);
        return rows.Length < FewestRows || (lively is [] ? all : lively).Sum(values => Vote(values, rows, Oddness)) > 0;
    }

    // 1 if the values follow the times, -1 if they run on, and 0 if they do not tell.
    private static int Vote(ArraySegment<double> values, int[] rows, Func<int, double> oddness)
    {
        double Difference(int row) => values[row] - values[row - 1];
        double Factor(int[] some) => some.Sum(row => (Difference(row) + Difference(row - 2)) * Difference(row - 1))
            / some.Sum(row => Square(Difference(row - 1)));

        double factor = Factor(rows), error = rows.Average(Errors(Difference, factor));
        if (error is 0 or double.NaN)
            return 0;
        if (error < MostSmoothError * rows.Average(row => Square(Difference(row))))
            return -1;

        double usual = Math.Sqrt(rows.Average(row => Square(oddness(row))));
        double[] atLong = [.. rows.Where(row => oddness(row) > usual / 2).Select(row => Math.Abs(Difference(row)))];
        double[] atShort = [.. rows.Where(row => oddness(row) <= 0).Select(row => Math.Abs(Difference(row)))];
        if (Math.Min(atLong.Length, atShort.Length) >= FewestRows
            && atLong.Average() / atShort.Average() is < LeastPace or > MostPace)
            return 1;

        var expected = Errors(oddness, factor);
        double mean = rows.Average(expected);
        int[] odd = Array.FindAll(rows, row => expected(row) > 1.5 * mean);
        int[] plain = Array.FindAll(rows, row => expected(row) < 0.5 * mean);
        if (odd is [] || plain.Length < FewestRows)
            return 0;
        var errors = Errors(Difference, Factor(plain));
        double clear = ClearBreak + MarginOfOneRow / Math.Sqrt(odd.Length);
        return odd.Average(errors) > clear * plain.Average(errors) ? 1 : 0;
    }

    private static Func<int, double> Errors(Func<int, double> series, double factor) =>
        row => Square(series(row) + series(row - 2) - factor * series(row - 1));

    private static double Square(double value) => value * value;
}
