using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle.Bench;

/// <summary>How far the peak memory of a fresh process grows past the caller's data, as a share of that data.</summary>
internal static class PeakMemorySection
{
    /// <summary>The first argument of the process that does one job.</summary>
    public const string Child = "peak-memory-of";

    private const int Prime = 5_000_011, Signal = 8_000_000;
    private const double Tolerance = 1e-6;

    private static readonly int[] Image = [3000, 4096], Volume = [192, 256, 240];

    private static readonly Job[] Jobs =
    [
        new("3000×4096, in place, there and back", Target: 0.15, () => ComplexPlan(Image)),
        new("192×256×240, likewise", Target: 0.15, () => ComplexPlan(Volume)),
        new("3000×4096, likewise, in one call each", Target: 0.15, () => OneCall(Image)),
        new("real 6000×4096, likewise, in padded rows", Target: 0.15, () => PaddedReal([6000, 4096])),
        new("real 384×256×240, likewise", Target: 0.15, () => PaddedReal([384, 256, 240])),
        new("real 2^24, likewise", Target: 0.15, () => PaddedReal([1 << 24])),
        new("the prime 5,000,011, in place, there and back", Target: 7, () => ComplexPlan([Prime])),
        new("the prime 5,000,011, likewise, in one call each", Target: 7, () => OneCall([Prime])),
        new("convolving two signals of 8 million, result included", Target: 5, Convolve),
    ];

    public static void Run(string[] words)
    {
        Report.Table("Peak memory beyond the caller's data, as a share of it, in double.", "Job", "Share", "Target");
        foreach (var job in Jobs.Where(job => Report.Selects(words, job.Name)))
        {
            string[] arguments = [typeof(PeakMemorySection).Assembly.Location, Child, job.Name];
            var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true };
            using var child = Process.Start(start)!;
            double share = double.Parse(child.StandardOutput.ReadToEnd());
            Report.Row(job.Name, $"{share:F2}", $"{job.Target}");
        }
    }

    public static int RunAlone(string name)
    {
        var (bytes, work) = Jobs.Single(job => job.Name == name).Prepare();
        long before = Process.GetCurrentProcess().PeakWorkingSet64;
        work();
        Console.WriteLine((double)(Process.GetCurrentProcess().PeakWorkingSet64 - before) / bytes);
        return 0;
    }

    private static Work ComplexPlan(int[] shape) => RoundTrip(2 * CountOf(shape), data =>
    {
        var plan = Fft.Plan<double>(shape);
        plan.Forward(MemoryMarshal.Cast<double, Complex>(data.AsSpan()));
        plan.Inverse(MemoryMarshal.Cast<double, Complex>(data.AsSpan()));
    });

    private static Work OneCall(int[] shape) => RoundTrip(2 * CountOf(shape), data =>
    {
        Fft.Forward(MemoryMarshal.Cast<double, Complex>(data.AsSpan()), shape);
        Fft.Inverse(MemoryMarshal.Cast<double, Complex>(data.AsSpan()), shape);
    });

    private static Work PaddedReal(int[] shape)
    {
        int[] padded = [.. shape[..^1], 2 * (shape[^1] / 2 + 1)];
        int[] strides = [.. padded.Select((_, axis) => CountOf(padded[(axis + 1)..]))];
        return RoundTrip(CountOf(padded), data =>
        {
            var plan = Fft.PlanReal<double>(shape, new() { InputStrides = strides });
            plan.Forward(data, MemoryMarshal.Cast<double, Complex>(data.AsSpan()));
            plan.Inverse(MemoryMarshal.Cast<double, Complex>(data.AsSpan()), data);
        });
    }

    private static Work Convolve()
    {
        double[] first = Filled(Signal), second = Filled(Signal);
        return new(2L * Signal * sizeof(double), () => Require(Convolution.Linear(first, second)[1], expected: 4));
    }

    private static Work RoundTrip(int scalars, Action<double[]> thereAndBack)
    {
        double[] data = Filled(scalars);
        return new((long)scalars * sizeof(double), () =>
        {
            thereAndBack(data);
            Require(data[2], expected: 3);
        });
    }

    private static void Require(double value, double expected)
    {
        if (!(Math.Abs(value - expected) <= Tolerance))
            throw new InvalidOperationException($"The result has {value} in the place of {expected}.");
    }

    private static double[] Filled(int count)
    {
        double[] data = new double[count];
        for (int i = 0; i < count; i++)
            data[i] = 1 + i % 7;
        return data;
    }

    private static int CountOf(int[] shape) => shape.Aggregate(1, (count, length) => count * length);

    private sealed record Job(string Name, double Target, Func<Work> Prepare);

    private sealed record Work(long Bytes, Action Run);
}
