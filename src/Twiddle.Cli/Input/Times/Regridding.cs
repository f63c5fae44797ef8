namespace Twiddle.Cli;

/// <summary>Puts rows with times on one even grid, and tells the user what that took.</summary>
internal sealed class Regridding(ByteSource source, ReadSettings settings)
{
    // Fewer rows cannot show that they are edges.
    private const int FewestRows = 8;

    // Rates that differ by less than this share are the same.
    private const double RateTolerance = 1e-3;

    // Without --uneven, no more than this many samples are made up for each row of a steady clock.
    private const int MostFilledPerRow = 3;

    // Held values get this many samples for the shortest pulse, while the grid stays within the larger of two sizes.
    private const int SamplesPerPulse = 64, UsualHeldSamples = 1 << 20, HeldSamplesPerRow = 8;

    private const string FollowOption = " To follow the times, give --uneven interpolate.";

    /// <summary>
    /// The series of all tracks, their rate if the times give one, and whether they are still the rows.
    /// </summary>
    public (ArraySegment<double>[] Series, double? Rate, bool KeepsRows) Apply(Track[] tracks)
    {
        var plans = Array.ConvertAll(tracks, PlanFor);
        var first = plans[0];
        bool IsLikeFirst(Plan plan) => plan.Method == Method.Keep && plan.Rate == first.Rate && plan.Rows == first.Rows;
        if (Array.TrueForAll(plans, IsLikeFirst))
        {
            bool isReversed = tracks.Any(track => track.Timeline is { IsReversed: true });
            return ([.. tracks.SelectMany(track => track.Series)], first.Rate, !isReversed);
        }
        if (Array.Exists(plans, plan => plan.Rate is null))
        {
            throw source.Fault("its channels have times of their own, which give no common rate. " +
                "Choose one with --column NAME.");
        }

        double rate = plans.Max(plan => plan.Rate!.Value), span = plans.Min(plan => plan.Span);
        int seriesCount = tracks.Sum(track => track.Series.Length);
        double numbers = (Math.Round(span * rate) + 1) * seriesCount;
        int count = Limits.CheckNumbers(numbers, $"On an even grid, {source.Name}") / seriesCount;
        if (tracks.Length > 1)
            NoteCommonGrid(rate, span, plans.Max(plan => plan.Span));
        return ([.. plans.SelectMany(plan => Resample(plan, rate, count))], rate, false);
    }

    private static string Hertz(double rate) => $"{Readable.Number(rate, 9)} Hz";

    private static string Seconds(double time) => $"{Readable.Number(time, 6)} s";

    private static ArraySegment<double>[] Resample(Plan plan, double rate, int count)
    {
        Span<double> times = plan.Method == Method.Keep ? new double[plan.Rows] : plan.Track.Timeline!.Times.AsSpan();
        for (int row = 0; plan.Method == Method.Keep && row < times.Length; row++)
            times[row] = row / plan.Rate!.Value;
        var resampled = new ArraySegment<double>[plan.Track.Series.Length];
        for (int i = 0; i < resampled.Length; i++)
        {
            double[] samples = new double[count];
            if (plan.Method == Method.Hold)
                Resampling.Hold(times, plan.Track.Series[i], rate, samples);
            else
                Resampling.Interpolate(times, plan.Track.Series[i], rate, samples);
            if (plan.Method is Method.FillGaps or Method.Interpolate)
                GapFilling.Fill(times, rate, samples, areRowsLost: plan.Method == Method.FillGaps);
            resampled[i] = samples;
        }
        return resampled;
    }

    // A logic analyser writes a row whenever a line changes between its two levels.
    private static bool AreEdges(ArraySegment<double>[] series)
    {
        int rows = series[0].Count, changes = 0;
        foreach (var levels in series)
        {
            int other = levels.AsSpan().IndexOfAnyExcept(levels[0]);
            for (int row = other; other > 0 && row < rows; row++)
            {
                if (levels[row] != levels[0] && levels[row] != levels[other])
                    return false;
            }
        }
        for (int row = 1; row < rows; row++)
            changes += Array.Exists(series, levels => levels[row] != levels[row - 1]) ? 1 : 0;
        // The last row may only mark the end of the capture.
        return rows >= FewestRows && changes >= rows - 2;
    }

    private static double RateForPulses(Timeline timeline, out double shortest)
    {
        ReadOnlySpan<double> times = timeline.Times;
        shortest = timeline.Span;
        for (int row = 1; row < times.Length; row++)
        {
            if (times[row] > times[row - 1])
                shortest = Math.Min(shortest, times[row] - times[row - 1]);
        }
        double most = (Math.Max(UsualHeldSamples, (double)HeldSamplesPerRow * times.Length) - 1) / timeline.Span;
        double wanted = Readable.RoundStep(SamplesPerPulse / shortest);
        return Readable.Rounded(wanted <= most ? wanted : Readable.RoundStep(most / 2.5), 1);
    }

    private Plan PlanFor(Track track)
    {
        if (track.Timeline is not { } timeline)
            return new(track, Method.Keep, settings.Rate);
        TurnIfFalling(track, timeline);
        bool areEdges = AreEdges(track.Series);
        bool mayBeLate = settings.Uneven is null or UnevenTimes.Refuse && !areEdges;
        var spacing = timeline.Span > 0 ? new Spacing(track, mayBeLate) : null;
        if (spacing is null or { Kind: SpacingKind.Backward })
        {
            int? back = timeline.FindStepBack();
            string fault = $"{timeline.PlaceOf(back ?? 1)}: the times {(back is null ? "stand still" : "go back")}";
            return settings.Rate is null
                ? throw source.Fault($"{fault}. Choose the rows with --lines FIRST-LAST. {Timing.RateOption}")
                : KeepAtGivenRate(track, fault, advice: "");
        }
        if (!(spacing.Rate is >= 1e-30 and <= 1e30))
            throw source.Fault($"its times give no rate between 1e-30 and 1e30 Hz. {Timing.RateOption}");
        bool holds = settings.Uneven == UnevenTimes.Hold
            || (settings.Uneven is null && areEdges && spacing.Kind != SpacingKind.Even);
        if (spacing.KeepsRows && !(holds && areEdges))
            return KeepEvenRows(track, spacing, areEdges);

        int odd = spacing.RowAfterOddestStep();
        string uneven =
            $"{timeline.PlaceOf(odd)}: the times are uneven: a step of {Seconds(spacing.StepBefore(odd))}, " +
            $"where {Seconds(spacing.UsualStep)} is usual";
        if (settings.Uneven == UnevenTimes.Refuse)
            throw source.Fault($"{uneven}. Give --uneven interpolate, or --uneven hold if each row is an edge.");
        return holds ? Hold(track, timeline, spacing, areEdges)
            : settings is { Rate: not null, Uneven: null } ? KeepAtGivenRate(track, uneven, FollowOption)
            : Interpolate(track, timeline, spacing, uneven);
    }

    private void TurnIfFalling(Track track, Timeline timeline)
    {
        if (timeline.Span >= 0 || timeline.FindStepBack(direction: -1) is not null || settings.Rate is not null)
            return;
        source.Note("the times fall, so the rows are read from the last to the first.");
        timeline.Reverse();
        foreach (var series in track.Series)
            series.AsSpan().Reverse();
    }

    private Plan KeepAtGivenRate(Track track, string fault, string advice)
    {
        source.Note($"{fault}. The rows are taken as evenly spaced at the given rate.{advice}");
        return new(track, Method.Keep, settings.Rate);
    }

    private Plan KeepEvenRows(Track track, Spacing spacing, bool areEdges)
    {
        if (spacing.Kind == SpacingKind.Rounded && settings.Rate is null)
        {
            source.Note("the times have too few digits to show each step. " +
                $"They fit even rows at {Hertz(spacing.Rate)}; --rate sets another rate.");
        }
        if (spacing.Kind == SpacingKind.Late && settings.Rate is null)
        {
            source.Note("the times stray or come in bursts, as stamps made on arrival do, but never stay behind. " +
                $"The rows are taken as even at {Hertz(spacing.Rate)}.{FollowOption}");
        }
        if (areEdges)
        {
            source.Note("each row changes between two levels, and is read as one sample. " +
                "If the rows are edges, give --uneven hold.");
        }
        return new(track, Method.Keep, settings.Rate ?? spacing.Rate);
    }

    private Plan Hold(Track track, Timeline timeline, Spacing spacing, bool areEdges)
    {
        double fine = RateForPulses(timeline, out double shortest);
        bool isSampled = spacing.Kind == SpacingKind.Steady && !areEdges;
        double rate = settings.Rate ?? (isSampled ? spacing.Rate : fine);
        string cause = settings.Uneven is null ? "each row is an edge between two levels, so each" : "each";
        string loss = !isSampled && shortest * rate < 1 - RateTolerance
            ? $" Pulses as short as {Seconds(shortest)} may be lost; --rate sets another grid."
            : "";
        string option = settings.Uneven is null ? " For a smooth signal give --uneven interpolate." : "";
        source.Note($"{cause} value is held until the next row, on an even grid of {Hertz(rate)}.{loss}{option}");
        return new(track, Method.Hold, rate);
    }

    private Plan Interpolate(Track track, Timeline timeline, Spacing spacing, string uneven)
    {
        const string Options = "--uneven hold keeps each value until the next row; --uneven refuse stops.";
        double rate = settings.Rate ?? spacing.Rate;
        int rows = timeline.Times.Count;
        double lost = Math.Round(timeline.Span * spacing.Rate) + 1 - rows;
        bool isSteady = spacing.Kind == SpacingKind.Steady;
        if (isSteady && lost > MostFilledPerRow * rows && settings.Uneven is null)
        {
            throw source.Fault($"{uneven}. Most of an even grid would be made up. " +
                "Choose one stretch with --lines FIRST-LAST, or give --uneven interpolate.");
        }
        string filled = isSteady && lost > 0 && spacing.StepBefore(spacing.RowAfterOddestStep()) * spacing.Rate > 1.5
            ? $", and gaps of {lost:N0} samples in all are filled"
            : "";
        source.Note($"{uneven}. The {rows:N0} rows are interpolated to an even grid of {Hertz(rate)}{filled}. " +
            Options);
        return new(track, isSteady ? Method.FillGaps : Method.Interpolate, rate);
    }

    private void NoteCommonGrid(double rate, double span, double longest)
    {
        string cut = (longest - span) * rate > 1
            ? $" What follows the first {Seconds(span)}, where one ends, is left out."
            : "";
        source.Note($"its channels have times of their own. Each is put on a grid of {Hertz(rate)} " +
            $"from its first row.{cut} To read one alone, give --column NAME.");
    }

    private enum Method { Keep, Hold, Interpolate, FillGaps }

    private sealed record Plan(Track Track, Method Method, double? Rate)
    {
        public int Rows => Track.Series[0].Count;

        public double Span => Method == Method.Keep ? (Rows - 1) / Rate!.Value : Track.Timeline!.Span;
    }
}
