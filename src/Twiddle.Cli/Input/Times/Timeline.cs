namespace Twiddle.Cli;

/// <summary>Series that were sampled together, and the times of their rows if those are known.</summary>
internal sealed record Track(Timeline? Timeline, ArraySegment<double>[] Series);

/// <summary>
/// The times of two or more rows, in seconds from the first. It takes over the array that it is given.
/// </summary>
internal sealed class Timeline
{
    private const int FewestWrappingRows = 16;
    private readonly Func<int, string> place;

    /// <param name="times">In any unit.</param>
    /// <param name="resolution">One unit of their last digit.</param>
    /// <param name="secondsPerUnit">Their unit.</param>
    /// <param name="place">Names a row for a message.</param>
    /// <param name="segmentStarts">The rows at which the times may start again.</param>
    public Timeline(
        ArraySegment<double> times,
        double resolution,
        double secondsPerUnit,
        Func<int, string> place,
        List<int> segmentStarts)
    {
        (Times, Resolution, this.place) = (times, resolution * secondsPerUnit, place);
        Span<double> all = times;
        double first = all[0];
        Roundoff = 4 * (Math.BitIncrement(Math.Abs(first)) - Math.Abs(first)) * secondsPerUnit;
        for (int row = 0; row < all.Length; row++)
            all[row] = (all[row] - first) * secondsPerUnit;
        JoinSegments(segmentStarts);
    }

    public ArraySegment<double> Times { get; }

    /// <summary>One unit of the last digit that was written.</summary>
    public double Resolution { get; }

    /// <summary>The error that doubles add to each time.</summary>
    public double Roundoff { get; }

    /// <summary>Whether the rows have been turned round.</summary>
    public bool IsReversed { get; private set; }

    public double Span => Times[^1];

    public string PlaceOf(int row) => place(IsReversed ? Times.Count - 1 - row : row);

    /// <summary>
    /// The first row that is earlier than the one before it, or later if <paramref name="direction"/> is -1.
    /// </summary>
    public int? FindStepBack(int direction = 1)
    {
        ReadOnlySpan<double> times = Times;
        for (int row = 1; row < times.Length; row++)
        {
            if (!(direction * (times[row] - times[row - 1]) >= 0))
                return row;
        }
        return null;
    }

    /// <summary>
    /// Makes a counter or a timer count on where it starts again from its lowest value, and tells whether it did.
    /// </summary>
    public static bool Unwrap(Span<double> counts)
    {
        var (lowest, highest) = Resampling.Extremes(counts);
        double range = highest - lowest, rise = 0, rises = 0, wraps = 0;
        for (int row = 1; row < counts.Length; row++)
        {
            double step = counts[row] - counts[row - 1];
            (rise, rises, wraps) = step < -range / 2 ? (rise, rises, wraps + 1) : (rise + step, rises + 1, wraps);
        }
        if (wraps == 0 || rise <= 0 || counts.Length < FewestWrappingRows)
            return false;
        // A timer misses its highest values, but has a whole number of bits.
        double period = range + Math.Max(1, Math.Floor(rise / rises));
        double binary = Math.Pow(2, Math.Ceiling(Math.Log2(range + 1)));
        period = binary - range <= 2 * rise / rises - 1 ? binary : period;
        double added = 0;
        for (int row = 1; row < counts.Length; row++)
        {
            added += counts[row] + added - counts[row - 1] < -range / 2 ? period : 0;
            counts[row] += added;
        }
        return true;
    }

    public void Reverse()
    {
        Span<double> times = Times;
        times.Reverse();
        double first = times[0];
        foreach (ref double time in times)
            time -= first;
        IsReversed = true;
    }

    /// <summary>Spreads rows that share a time over the stretch that was rounded to it.</summary>
    public void SpreadEqualTimes(double resolution)
    {
        Span<double> times = Times;
        double stride = 0;
        for (int start = 0, end; start < times.Length; start = end)
        {
            end = start + 1;
            while (end < times.Length && times[end] == times[start])
                end++;
            // The last stretch may be unfinished, so it keeps the pace of the one before.
            if (end < times.Length)
                stride = Math.Min(resolution, times[end] - times[start]) / (end - start);
            for (int row = start + 1; row < end; row++)
                times[row] += (row - start) * stride;
        }
    }

    // A segment whose times start again follows the one before it by a step.
    private void JoinSegments(List<int> starts)
    {
        Span<double> times = Times;
        for (int i = 0; i < starts.Count; i++)
        {
            int start = starts[i], end = i + 1 < starts.Count ? starts[i + 1] : times.Length;
            if (start < 2 || start >= times.Length || times[start] > times[start - 1])
                continue;
            double shift = times[start - 1] * start / (start - 1) - times[start];
            foreach (ref double time in times[start..end])
                time += shift;
        }
    }
}
