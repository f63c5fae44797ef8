using System.Numerics;

namespace Twiddle.Bench;

/// <summary>
/// What very long transforms need besides their data. The targets: tables far smaller than the data, and scratch of a
/// tenth of it at most.
/// </summary>
internal static class MemorySection
{
    public static void Run(string[] words)
    {
        Report.Table(
            "Memory as a share of the data, complex double. Each result is checked.",
            "Length", "Tables", "Scratch, out of place", "Scratch, in place", "Time");
        int[] lengths = [1 << 20, 1 << 24, 30_000_000, 1 << 26, 1 << 28];
        foreach (int n in lengths.Where(n => Report.Selects(words, $"{n}")))
        {
            Measure(n);
            GC.Collect();
        }
    }

    private static void Measure(int n)
    {
        const int Impulse = 1_012_345;
        Complex[] input = new Complex[n], output = new Complex[n];
        input[Impulse] = 1;
        string Share(long bytes) => $"{bytes / (16.0 * n):P1}";
        GC.Collect();
        GC.WaitForPendingFinalizers();
        long before = Code.ScratchPool.TotalBytes;
        var plan = Fft.Plan<double>(n);
        plan.Forward(input, output);
        long apart = Code.ScratchPool.TotalBytes - before;
        double seconds = Race.Seconds(() => plan.Forward(input, output));
        plan.Forward(input);
        long inPlace = Code.ScratchPool.TotalBytes - before;
        for (long k = 0; k < n; k += 1009)
        {
            var expected = Complex.FromPolarCoordinates(1, -2 * Math.PI * (k * Impulse % n) / n);
            if (!((output[k] - expected).Magnitude < 1e-14) || input[k] != output[k])
                throw new InvalidOperationException($"Bin {k} of {n} is wrong.");
        }
        long tables = plan.ForwardDirection.Executable.TableBytes;
        Report.Row($"{n}", Share(tables), Share(apart), Share(inPlace), Report.Time(seconds));
    }
}
