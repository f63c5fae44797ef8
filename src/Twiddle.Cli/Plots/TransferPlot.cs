using ScottPlot;

namespace Twiddle.Cli;

/// <summary>Gain, phase and coherence, one above the other.</summary>
internal static class TransferPlot
{
    private const int Left = 105, Right = 40, TitleRoom = 55, LabelRoom = 70, Gap = 14;
    private const int GainHeight = 420, PhaseHeight = 240, CoherenceHeight = 240;

    // The dB that the gain's axis spans at least, and the room round the curves, as a share of their span.
    private const double LeastGainRange = 2, Margin = 0.06;

    public static OutputFile Draw(Transfer transfer, string name, FrequencyAxis axis, PlotFile file)
    {
        var ends = axis.Ends(transfer.Frequencies, transfer.Source.Resolution);
        var curve = new Curve(transfer.Frequencies, axis, ends);
        Plot Panel(string title, string label, double[] values, double bottom, double top)
        {
            var plot = PlotFile.NewPlot(title, horizontal: "", label);
            PlotFile.LabelFrequencies(plot.Axes.Bottom, axis, ends, transfer.Source.Layout);
            Curve.Draw(plot, curve.Outline(values), channel: 0);
            plot.Axes.SetLimits(ends.From, ends.To, bottom - Margin * (top - bottom), top + Margin * (top - bottom));
            return plot;
        }

        var (lowest, highest) = GainRange(transfer.Gains[axis.CountHidden(transfer.Frequencies)..]);
        using var gain = Panel($"Transfer: {name}", "Gain (dB re the input)", transfer.Gains, lowest, highest);
        using var phase = Panel("", "Phase (°)", transfer.Phases, -180, 180);
        using var coherence = Panel("", "Coherence", transfer.Coherences, 0, 1);
        phase.Axes.Left.SetTicks([-180, -90, 0, 90, 180], ["-180", "-90", "0", "90", "180"]);
        coherence.Axes.Left.SetTicks([0, 0.5, 1], ["0", "0.5", "1"]);
        foreach (var upper in (Plot[])[gain, phase])
            (upper.Axes.Bottom.Label.IsVisible, upper.Axes.Bottom.TickLabelStyle.IsVisible) = (false, false);
        gain.Layout.Fixed(new PixelPadding(Left, Right, Gap, TitleRoom));
        phase.Layout.Fixed(new PixelPadding(Left, Right, Gap, Gap));
        coherence.Layout.Fixed(new PixelPadding(Left, Right, LabelRoom, Gap));
        return file.Render([(gain, GainHeight), (phase, PhaseHeight), (coherence, CoherenceHeight)]);
    }

    // An empty bin has no gain, and does not stretch the axis.
    private static (double Lowest, double Highest) GainRange(double[] gains)
    {
        double highest = gains.Max(), lowest = gains.Where(gain => gain > Decibels.Floor).DefaultIfEmpty(highest).Min();
        double lacking = Math.Max(0, LeastGainRange - (highest - lowest));
        return (lowest - lacking / 2, highest + lacking / 2);
    }
}
