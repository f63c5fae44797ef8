using System.Numerics;
using Twiddle.Reference;

namespace Twiddle.Bench;

/// <summary>Twiddle's time over FFTW's for every kind of transform, with the targets.</summary>
internal static class SpeedSection
{
    /// <summary>An ordinary .NET array starts anywhere. This is the least alignment at which FFTW still uses its vectors.</summary>
    private const int OrdinaryOffset = 16;

    /// <summary>A word that ends in .svg names a file for a chart.</summary>
    public static void Run(string[] words)
    {
        string? chart = Array.Find(words, word => word.EndsWith(".svg", StringComparison.Ordinal));
        words = Array.FindAll(words, word => word != chart);
        Report.Table(
            "Time over FFTW's, out of place. Spans start on a cache line; ordinary arrays start 16 bytes past one, for FFTW too. "
                + "The last two columns are over Twiddle's own time on aligned spans.",
            "Transform", "FFTW", "Measure", "Estimate", "Ordinary arrays", "Cost of ordinary arrays", "Cost of in place");
        var results = new List<Result>();
        foreach (var shape in Case.All.Where(shape => shape.Threads == 1 || Fftw.Double!.HasThreads))
        {
            results.AddRange(Report.Selects(words, $"{shape.Group}: {shape.Name}, double") ? [Measure<double>(shape, "double")] : []);
            results.AddRange(Report.Selects(words, $"{shape.Group}: {shape.Name}, float") ? [Measure<float>(shape, "float")] : []);
        }

        Report.Table("Geometric means over both precisions.", "Group", "Mean", "Target", "Worst", "Target", "Worst case");
        Summarize("Powers of two, Measure", results.FindAll(result => result.Case.Group == Case.PowersOfTwo), result => result.Measured, 0.70, 1.0);
        Summarize("Other lengths, Measure", results.FindAll(result => result.Case.Group == Case.OtherLengths), result => result.Measured, 0.65, 1.1);
        Summarize("Other kinds, Measure", results.FindAll(result => result.Case.Group == Case.OtherKinds), result => result.Measured, 0.60, 1.1);
        Summarize("All, Estimate", results, result => result.Estimated, 0.80, 1.2);
        Summarize(
            "Powers of two from 64 to 65536, Estimate",
            results.FindAll(result => result.Case is { Group: Case.PowersOfTwo, Elements: >= 64 and <= 65536 }), result => result.Estimated, 0.90, 1.2);
        Summarize("Cost of ordinary arrays", results, result => result.OrdinaryCost, 1.2, 1.2);
        Summarize("Cost of in place", results, result => result.InPlaceCost, 1.2, 1.2);
        if (chart is not null)
            File.WriteAllText(chart, Chart.Draw([.. results.GroupBy(result => result.Case).Select(pair => (pair.Key.Name, pair.First().Measured, pair.Last().Measured))]));
    }

    private static Result Measure<T>(Case shape, string precision)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Arrays<T> aligned = new(shape, 0), ordinary = new(shape, OrdinaryOffset);
        using FftwPlan fftw = aligned.PlanFftw(), fftwOrdinary = ordinary.PlanFftw();
        fftw.Run();
        var expected = aligned.Output.ToArray();
        var measured = shape.Plan<T>(Effort.Measure);
        Action<int>[] twiddle = [aligned.Caller(measured), aligned.Caller(shape.Plan<T>(Effort.Estimate)), aligned.Caller(measured, isInPlace: true), ordinary.Caller(measured)];
        for (int i = 0; i < twiddle.Length; i++)
            (i < 3 ? aligned : ordinary).Check(twiddle[i], expected, "Twiddle");

        double[] times = Race.Run([.. twiddle, fftw.Run, fftwOrdinary.Run, aligned.Copy]);
        var result = new Result(shape, $"{shape.Name}, {precision}", times[0] / times[4], times[1] / times[4], times[3] / times[0], (times[2] - times[6]) / times[0]);
        Report.Row(result.Name, Report.Time(times[4]), $"{result.Measured:F2}", $"{result.Estimated:F2}", $"{times[3] / times[5]:F2}", $"{result.OrdinaryCost:F2}", $"{result.InPlaceCost:F2}");
        return result;
    }

    private static void Summarize(string name, List<Result> results, Func<Result, double> ratio, double meanTarget, double worstTarget)
    {
        if (results.MaxBy(ratio) is { } worst)
            Report.Row(name, $"{Report.GeometricMean(results.Select(ratio)):F2}", $"{meanTarget:F2}", $"{ratio(worst):F2}", $"{worstTarget:F1}", worst.Name);
    }

    private sealed record Result(Case Case, string Name, double Measured, double Estimated, double OrdinaryCost, double InPlaceCost);
}
