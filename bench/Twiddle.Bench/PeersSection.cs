using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Bench;

/// <summary>
/// Default plans on ordinary arrays beside FFTW and each <see cref="Peer"/>. The targets: 8 to 32 points take no longer
/// than KFR's, and 128 to 2,048 points take 0.65 of FFTW's time.
/// </summary>
internal static class PeersSection
{
    private static readonly Case[] Cases =
    [
        .. new[] { 8, 16, 32 }.Select(n => Case.Complex("Short", n)),
        .. new[] { 128, 256, 512, 1024, 2048 }.Select(n => Case.Complex("Middle", n)),
        .. new[] { 128, 256, 512, 1024, 2048 }.Select(n => Case.Real("Middle", n)),
        .. new[] { 64, 100, 1000, 4096, 44100, 65536, 1 << 20 }.Select(n => Case.Complex("Other", n)),
        .. new[] { 1000, 4096, 65536 }.Select(n => Case.Real("Other", n)),
    ];

    public static void Run(string[] words)
    {
        string[] names = ["FFTW", .. Peer.Installed.Select(peer => peer.Name)];
        Report.Table(
            "Default plans on ordinary arrays: time over each library's.",
            ["Transform", "Time, double", .. names, "Time, float", .. names]);
        var results = new List<Result>();
        foreach (var shape in Cases.Where(shape => Report.Selects(words, $"{shape.Group}: {shape.Name};")))
        {
            results.AddRange(Measure<double>(shape, "double"), Measure<float>(shape, "float"));
            Report.Row([shape.Name, .. results[^2].Cells, .. results[^1].Cells]);
        }
        Report.Summaries();
        foreach (var group in results.GroupBy(result => result.Group))
        {
            foreach (var (i, name) in names.Index())
                Report.Summary($"{group.Key}, over {name}", group.Select(result => (result.Name, result.Ratios[i])));
        }
    }

    private static unsafe Result Measure<T>(Case shape, string precision)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var arrays = new Arrays<T>(shape, Arrays<T>.OrdinaryOffset);
        using var fftw = arrays.PlanFftw();
        var expected = arrays.Expected(fftw);
        List<Action<int>> contenders = [arrays.Caller(shape.Plan<T>(Effort.Estimate)), fftw.Run];
        arrays.Check(contenders[0], expected, "Twiddle");
        nint input = (nint)Unsafe.AsPointer(ref arrays.Input[0]), output = (nint)Unsafe.AsPointer(ref arrays.Output[0]);
        foreach (var peer in Peer.Installed)
        {
            contenders.Add(peer.Caller(shape, sizeof(T) == sizeof(float), input, output));
            arrays.Check(contenders[^1], expected, peer.Name);
        }
        double[] times = Race.Run([.. contenders]);
        double[] ratios = Array.ConvertAll(times[1..], time => times[0] / time);
        return new(shape.Group, $"{shape.Name}, {precision}", times[0], ratios);
    }

    private sealed record Result(string Group, string Name, double Seconds, double[] Ratios)
    {
        public string[] Cells => [Report.Time(Seconds), .. Ratios.Select(ratio => $"{ratio:F2}")];
    }
}
