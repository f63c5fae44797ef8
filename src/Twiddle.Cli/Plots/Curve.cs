using ScottPlot;

namespace Twiddle.Cli;

/// <summary>Values over frequency, cut down to the points that a plot has room for.</summary>
internal sealed class Curve(double[] frequencies, FrequencyAxis axis, (double From, double To) ends)
{
    /// <summary>The lowest and the highest bin under each column of pixels draw the same line as all would.</summary>
    public IEnumerable<Coordinates> Outline(double[] values) =>
        from run in Runs(PlotFile.Width)
        let bins = Enumerable.Range(run.Start.Value, run.End.Value - run.Start.Value)
        from bin in new SortedSet<int> { bins.MinBy(bin => values[bin]), bins.MaxBy(bin => values[bin]) }
        select new Coordinates(axis.PositionOf(frequencies[bin]), values[bin]);

    /// <summary>The mean power in each of some columns, which is where noise truly lies.</summary>
    public IEnumerable<Coordinates> Means(double[] values, Scale scale, int columns) =>
        from run in Runs(columns)
        let middle = (frequencies[run.Start] + frequencies[run.End.Value - 1]) / 2
        select new Coordinates(axis.PositionOf(middle), scale.Mean(values.AsSpan(run)));

    public static ScottPlot.Plottables.Scatter Draw(Plot plot, IEnumerable<Coordinates> points, int channel)
    {
        var line = plot.Add.ScatterLine(points.ToArray(), PlotFile.ColorOf(channel));
        line.LineWidth = 1.5f;
        return line;
    }

    private List<System.Range> Runs(int columns)
    {
        double ShareOf(double position) => (position - ends.From) / (ends.To - ends.From);
        return axis.Runs(frequencies, position => Math.Min(columns - 1, (int)(ShareOf(position) * columns)));
    }
}
