using System.Numerics;

namespace Twiddle.Bench;

/// <summary>
/// Measured and default plans for every kind of transform, on memory that starts on a cache line. The targets: measured
/// powers of two take 0.55 of FFTW's time, and 0.80 at worst; 4 to 16 points take no longer than FFTW's; and a default
/// plan takes 1.05 times as long as a measured one, and 1.20 at worst.
/// </summary>
internal static class SpeedSection
{
    public static void Run(string[] words)
    {
        Report.Table(
            "Forward transforms out of place, on arrays that start on a cache line: time over FFTW's.",
            "Transform", "FFTW, double", "Measured", "Default", "FFTW, float", "Measured", "Default");
        var results = new List<Result>();
        foreach (var shape in Case.All.Where(shape => shape.Threads == 1 || Reference.Fftw.Double!.HasThreads))
        {
            if (!Report.Selects(words, $"{shape.Group}: {shape.Name};"))
                continue;
            results.AddRange(Measure<double>(shape, "double"), Measure<float>(shape, "float"));
            Report.Row([shape.Name, .. results[^2].Cells, .. results[^1].Cells]);
        }

        void Summarize(string group, Func<Case, bool> isIn, Func<Result, double> ratio) =>
            Report.Summary(group, from result in results where isIn(result.Case) select (result.Name, ratio(result)));
        Report.Summaries();
        Summarize("Powers of two from 32 to 2^21, measured", IsUsualPower, result => result.Measured);
        Summarize("Other lengths, measured", shape => shape.Group == Case.OtherLengths, result => result.Measured);
        Summarize("Other kinds, measured", shape => shape.Group == Case.OtherKinds, result => result.Measured);
        Summarize("4 to 16 points, default", shape => shape.Elements <= 16, result => result.Default);
        Summarize("All, default", _ => true, result => result.Default);
        Summarize("All, default over measured", _ => true, result => result.Default / result.Measured);
    }

    private static bool IsUsualPower(Case shape) =>
        shape is { Group: Case.PowersOfTwo, Elements: >= 32 and <= 1 << 21 };

    private static Result Measure<T>(Case shape, string precision)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var arrays = new Arrays<T>(shape, misalignment: 0);
        using var fftw = arrays.PlanFftw();
        var expected = arrays.Expected(fftw);
        var measured = arrays.Caller(shape.Plan<T>(Effort.Measure));
        var estimated = arrays.Caller(shape.Plan<T>(Effort.Estimate));
        arrays.Check(measured, expected, "The measured plan");
        arrays.Check(estimated, expected, "The default plan");

        double[] times = Race.Run(fftw.Run, measured, estimated);
        return new(shape, $"{shape.Name}, {precision}", times[0], times[1] / times[0], times[2] / times[0]);
    }

    private sealed record Result(Case Case, string Name, double FftwSeconds, double Measured, double Default)
    {
        public string[] Cells => [Report.Time(FftwSeconds), $"{Measured:F2}", $"{Default:F2}"];
    }
}
