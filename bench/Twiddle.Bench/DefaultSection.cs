using System.Numerics;

namespace Twiddle.Bench;

/// <summary>
/// What most users get: the default plan on ordinary arrays. The targets for its time over FFTW's are a mean of 0.60,
/// and 0.90 at worst in every way of calling it.
/// </summary>
internal static class DefaultSection
{
    /// <summary>A word that ends in .svg names a file for a chart.</summary>
    public static void Run(string[] words)
    {
        string? chart = Array.Find(words, word => word.EndsWith(".svg", StringComparison.Ordinal));
        words = Array.FindAll(words, word => word != chart);
        Report.Table(
            "Default plans on ordinary arrays: time over FFTW's for the same call.",
            "Transform", "Time, double", "Forward", "Inverse", "In place",
            "Time, float", "Forward", "Inverse", "In place");
        var rows = new List<(Result Double, Result Single)>();
        foreach (var shape in Case.Everyday.Where(shape => Report.Selects(words, $"{shape.Group}: {shape.Name};")))
        {
            rows.Add((Measure<double>(shape, "double"), Measure<float>(shape, "float")));
            Report.Row([shape.Name, .. rows[^1].Double.Cells, .. rows[^1].Single.Cells]);
        }

        var results = rows.SelectMany(row => new[] { row.Double, row.Single }).ToList();
        Report.Summaries();
        Report.Summary("Forward", results.Select(result => (result.Name, result.Forward)));
        Report.Summary("Inverse", results.Select(result => (result.Name, result.Inverse)));
        var inPlace = from result in results where result.InPlace.HasValue select (result.Name, result.InPlace!.Value);
        Report.Summary("In place", inPlace);
        var ratios = rows.ConvertAll(row => (row.Double.Case.Name, row.Double.Forward, row.Single.Forward));
        if (chart is not null)
            File.WriteAllText(chart, Chart.Draw(ratios));
    }

    private static Result Measure<T>(Case shape, string precision)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var plan = shape.Plan<T>(Effort.Estimate);
        var (seconds, forward) = Compare(shape, plan, Way.Forward);
        double inverse = Compare(shape, plan, Way.Inverse).Ratio;

        // In place, FFTW pads each row of a real array and Twiddle does not, so those are not the same call.
        bool isComparableInPlace = !shape.IsReal || shape.Shape.Length == 1;
        double? inPlace = isComparableInPlace ? Compare(shape, plan, Way.InPlace).Ratio : null;
        return new(shape, $"{shape.Name}, {precision}", seconds, forward, inverse, inPlace);
    }

    private static (double Seconds, double Ratio) Compare<T>(Case shape, TransformPlan<T> plan, Way way)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var arrays = new Arrays<T>(shape, Arrays<T>.OrdinaryOffset, way);
        using var fftw = arrays.PlanFftw();
        var twiddle = arrays.Caller(plan);
        arrays.Check(twiddle, arrays.Expected(fftw), "Twiddle");

        Action<int>[] contenders = arrays.FftwCopies
            ? [twiddle, arrays.Caller(fftw), arrays.Copy]
            : [twiddle, fftw.Run];
        double[] times = Race.Run(contenders);
        double ours = arrays.TwiddleCopies ? times[0] - times[2] : times[0];
        double theirs = arrays.FftwCopies ? times[1] - times[2] : times[1];
        return (ours, ours / theirs);
    }

    private sealed record Result(
        Case Case, string Name, double Seconds, double Forward, double Inverse, double? InPlace)
    {
        public string[] Cells => [Report.Time(Seconds), $"{Forward:F2}", $"{Inverse:F2}", $"{InPlace:F2}"];
    }
}
