namespace Twiddle.Cli;

internal enum SpacingKind
{
    /// <summary>On an even grid.</summary>
    Even,

    /// <summary>On an even grid, but written with too few digits to show it.</summary>
    Rounded,

    /// <summary>Stamped on arrival, on rows that are even.</summary>
    Late,

    /// <summary>Near an even grid, of which some places may have no row.</summary>
    Steady,

    /// <summary>With no usual step.</summary>
    Variable,

    /// <summary>Out of order.</summary>
    Backward,
}

/// <summary>How the times of a track are spaced, and the rate that suits them.</summary>
internal sealed class Spacing
{
    // As shares of a step: the error of times that count as even, and the most that rounding may add without a note.
    private const double Jitter = 0.02, QuietRounding = 0.25;

    // Rounded times lie in a band one last digit high. The fitted line is not quite the true one.
    private const double RoundingBand = 1.25;

    // The band, in steps, in which each row is still nearest to its own place once the gaps are counted.
    private const double BandWithGaps = 0.7;

    // Times that fit a grid with gaps show lost rows, up to this many for each that is there. More may be packets.
    private const double MostLostPerRow = 1;

    // Where a step is one last digit, a double step is a lost row or a rate a little lower. Rare ones are lost rows.
    private const double MostLostShare = 0.08;

    // Of a rate that the times only suggest.
    private const int RoughDigits = 3;

    private const double LeastSteadyShare = 0.6, LeastRepeatedShare = 0.05;
    private const int SampledSteps = 4096, FewestRoundedSteps = 3, MostPlacesPerRow = 16;

    private readonly Timeline timeline;
    private readonly Track track;
    private readonly double meanStep;

    /// <summary>Judges the times, and takes from them any error that is only rounding or delay.</summary>
    /// <param name="track">It has times, of which the last is later than the first.</param>
    /// <param name="mayBeLate">Whether the times may be those of the rows' arrival.</param>
    public Spacing(Track track, bool mayBeLate)
    {
        (this.track, timeline) = (track, track.Timeline!);
        meanStep = timeline.Span / (Times.Length - 1);
        UsualStep = meanStep;
        double deviation = Deviation();
        if (deviation <= Math.Max(Jitter * meanStep, Math.Min(timeline.Resolution, QuietRounding * meanStep)))
        {
            (Kind, Rate) = (SpacingKind.Even, RoundRate(meanStep, 2 * deviation));
            return;
        }

        double[] steps = SortedSteps();
        int repeats = Array.FindIndex(steps, step => step > 0) is >= 0 and int first ? first : steps.Length;
        UsualStep = repeats < steps.Length ? steps[(repeats + steps.Length - 1) / 2] : timeline.Span;
        // Repeated times show the tick of the clock, whatever digits were written.
        bool oftenRepeats = repeats > LeastRepeatedShare * steps.Length, goesBack = timeline.FindStepBack() is not null;
        double resolution = oftenRepeats ? Math.Max(timeline.Resolution, UsualStep) : timeline.Resolution;
        if (!goesBack && RoundedRate(resolution) is { } rate)
        {
            (Kind, Rate) = (SpacingKind.Rounded, rate);
            return;
        }
        if (FindGrid(goesBack || oftenRepeats ? null : GridWithGaps(steps), mayBeLate) is { } grid)
        {
            (Kind, Rate) =
                (grid.LostRows > 0 ? SpacingKind.Steady : SpacingKind.Late, RoundRate(grid.Step, grid.Error));
            UsualStep = 1 / Rate;
            for (int row = 0; row < Times.Length; row++)
                Times[row] = grid.Places[row] / Rate;
            return;
        }
        if (oftenRepeats && !goesBack)
        {
            timeline.SpreadEqualTimes(resolution);
            steps = SortedSteps();
            UsualStep = steps[(steps.Length - 1) / 2] is > 0 and var median ? median : meanStep;
        }
        (Kind, Rate) = goesBack ? (SpacingKind.Backward, 1 / meanStep) : JudgeUneven(steps);
    }

    public SpacingKind Kind { get; }

    /// <summary>In hertz.</summary>
    public double Rate { get; }

    public double UsualStep { get; }

    /// <summary>Whether each row is one sample of an even grid.</summary>
    public bool KeepsRows => Kind is SpacingKind.Even or SpacingKind.Rounded or SpacingKind.Late;

    private Span<double> Times => timeline.Times;

    /// <summary>The row after the step that is least usual.</summary>
    public int RowAfterOddestStep()
    {
        // Of steps that differ only by roundoff, the first is named.
        double margin = 1e-6 * UsualStep;
        int oddest = 1;
        for (int row = 2; row < Times.Length; row++)
        {
            if (Math.Abs(StepBefore(row) - UsualStep) > Math.Abs(StepBefore(oddest) - UsualStep) + margin)
                oddest = row;
        }
        return oddest;
    }

    public double StepBefore(int row) => Times[row] - Times[row - 1];

    private double Deviation()
    {
        var times = Times;
        double deviation = 0;
        for (int row = 0; row < times.Length; row++)
            deviation = double.MaxNative(deviation, Math.Abs(times[row] - row * meanStep));
        return deviation;
    }

    // Multiples of the golden ratio fall into no pattern that the steps may have.
    private double[] SortedSteps()
    {
        int count = Times.Length - 1;
        double[] steps = new double[Math.Min(count, SampledSteps)];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = StepBefore(1 + (count <= SampledSteps ? i : (int)(i * 0.6180339887498949 % 1 * count)));
        Array.Sort(steps);
        return steps;
    }

    // The rate with the fewest digits that the times allow: 44100, not 44100.0007.
    private double RoundRate(double step, double errorOfSpan)
    {
        double rate = 1 / step, uncertainty = rate * ((errorOfSpan + timeline.Roundoff) / timeline.Span + 1e-15);
        for (int digits = 1; digits < 17; digits++)
        {
            if (Readable.Rounded(rate, digits) is var rounded && Math.Abs(rounded - rate) <= uncertainty)
                return rounded;
        }
        return rate;
    }

    private double? RoundedRate(double resolution)
    {
        double shortest = double.PositiveInfinity, longest = 0;
        int changes = 0, longSteps = 0;
        for (int row = 1; row < Times.Length; row++)
        {
            double step = StepBefore(row);
            (shortest, longest) = (Math.Min(shortest, step), Math.Max(longest, step));
            changes += step > 0 ? 1 : 0;
            longSteps += step > 1.5 * resolution ? 1 : 0;
        }
        if (longest - shortest > 1.5 * resolution || changes < 2)
            return null;
        bool hasLostRows = Math.Abs(shortest - resolution) < Jitter * resolution
            && (longSteps < Math.Max(FewestRoundedSteps, MostLostShare * Times.Length)
                || Continuity.FollowsTimes(track, meanStep, row => row));
        if (hasLostRows)
            return null;

        // Where many rows share a time, those at which it changes are the ones whose time is known best.
        bool isCoarse = 2 * changes < Times.Length;
        double PlaceOf(int row) => !isCoarse || (row > 0 && StepBefore(row) > 0) ? row : -1;
        var line = LineFit.Of(Times, PlaceOf);
        return line.Spread(Times, row => row) <= RoundingBand * resolution
            ? RoundRate(line.Step, line.Spread(Times, PlaceOf) / 2)
            : null;
    }

    // The grid on which the samples were taken, if the times only stray from it.
    private Grid? FindGrid(Grid? withGaps, bool mayBeLate)
    {
        var grid = withGaps?.LostRows <= MostLostPerRow * Times.Length ? withGaps
            : mayBeLate ? Arrivals.GridOf(timeline.Times)
            : null;
        if (mayBeLate && grid is not null && !Continuity.FollowsTimes(track, grid.Step, row => grid.Places[row]))
            return grid;
        return withGaps is { LostRows: > 0, Step: var step, Error: var error }
            && error <= Math.Max(Jitter * step, RoundingBand * timeline.Resolution / 2)
            ? withGaps
            : null;
    }

    // The mean of the steps that are about the usual one, if most are.
    private double? SingleStep(double[] steps) =>
        Array.FindAll(steps, step => step > 0.5 * UsualStep && step < 1.5 * UsualStep) is var single
        && single.Length >= LeastSteadyShare * steps.Length
            ? single.Average()
            : null;

    private (SpacingKind, double Rate) JudgeUneven(double[] steps)
    {
        if (GridWithGaps(steps) is { } grid)
            return (SpacingKind.Steady, RoundRate(grid.Step, grid.Error));
        // Where the steps vary, the grid must be fine enough for the stretches where they are short.
        double? single = SingleStep(steps);
        double step = single ?? Math.Clamp(UsualStep, meanStep / MostPlacesPerRow, meanStep);
        return (single is null ? SpacingKind.Variable : SpacingKind.Steady, Readable.Rounded(1 / step, RoughDigits));
    }

    private Grid? GridWithGaps(double[] steps)
    {
        if (SingleStep(steps) is not { } step)
            return null;
        double[] places = new double[Times.Length];
        for (int row = 1; row < places.Length; row++)
            places[row] = places[row - 1] + Math.Max(1, Math.Round(StepBefore(row) / step));
        var line = LineFit.Of(Times, row => places[row]);
        double spread = line.Spread(Times, row => places[row]);
        return spread <= BandWithGaps * line.Step ? new(places, line.Step, spread / 2 + 1e-9 * line.Step) : null;
    }
}
