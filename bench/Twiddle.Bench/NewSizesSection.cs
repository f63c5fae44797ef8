using System.Diagnostics;
using System.Numerics;

namespace Twiddle.Bench;

/// <summary>
/// One call with a new size each time, in a warm process, beside scipy on the same sizes in turn. PYTHON names a Python
/// that has scipy.
/// </summary>
internal static class NewSizesSection
{
    /// <summary>The element of each result that is compared with scipy's.</summary>
    private const int Probe = 3;

    private const double Tolerance = 1e-7;

    private static readonly Row[] Rows =
    [
        new("complex, 500 to 4,000", "complex", 500, 4_000, Calls: 400, Target: 3),
        new("real, 500 to 4,000", "real", 500, 4_000, Calls: 400, Target: 3),
        new("real, 16,000 to 60,000", "real", 16_000, 60_000, Calls: 120, Target: 1),
        new("real, 80,000 to 240,000", "real", 80_000, 240_000, Calls: 60, Target: 1),
        new("real, about a million", "real", 900_000, 1_100_000, Calls: 20, Target: 1),
        new("complex, smooth, 20,000 to 400,000", "complex", 20_000, 400_000, Calls: 80, Target: 1.5, IsSmooth: true),
        new("real images, sides of 100 to 450", "image", 100, 450, Calls: 120, Target: 1.5),
        new("Hilbert, 80,000 to 240,000", "hilbert", 80_000, 240_000, Calls: 40, Target: 1),
        new("resampling, 80,000 to 240,000", "resample", 80_000, 240_000, Calls: 40, Target: 1),
        new("DCT, 80,000 to 240,000", "dct", 80_000, 240_000, Calls: 40, Target: 1),
        new("chirp-z, 80,000 to 240,000", "zoom", 80_000, 240_000, Calls: 40, Target: 1),
        new("convolution, 1,000 to 100,000", "convolve", 1_000, 100_000, Calls: 80, Target: 0.5),
    ];

    public static void Run(string[] words)
    {
        string python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";
        string script = Path.Combine(AppContext.BaseDirectory, "new_sizes_peer.py");
        var start = new ProcessStartInfo(python, [script]);
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        using var peer = Process.Start(start)!;
        string version = peer.StandardOutput.ReadLine()
            ?? throw new InvalidOperationException($"{python} has no scipy. Name a Python that has in PYTHON.");
        Report.Table(
            $"One call with a new size each time, in double, beside scipy {version}. Times are means.",
            "Call", "Twiddle", "scipy", "Ratio", "Target");
        var rows = Array.FindAll(Rows, row => Report.Selects(words, row.Name));

        // The runtime optimises code only after a while, so every row is run a little before any is timed.
        foreach (var row in rows)
            Measure(row, SizesFor(row).Skip(2 * row.Calls).Take(row.Calls / 2), peer);
        foreach (var row in rows)
        {
            Measure(row, SizesFor(row).Skip(row.Calls), peer);
            var (ours, theirs) = Measure(row, SizesFor(row), peer);
            Report.Row(row.Name, Report.Time(ours), Report.Time(theirs), $"{ours / theirs:F2}", $"{row.Target:F1}");
        }
        peer.StandardInput.Close();
    }

    private static (double Ours, double Theirs) Measure(Row row, IEnumerable<(int, int)> sizes, Process peer)
    {
        var times = sizes.Take(row.Calls).Select(size => Time(row.Job, size, peer)).ToList();
        return (times.Average(time => time.Ours), times.Average(time => time.Theirs));
    }

    private static (double Ours, double Theirs) Time(string job, (int First, int Second) size, Process peer)
    {
        var call = Prepare(job, size.First, size.Second);
        Complex probe = default;
        double ours = Race.Seconds(() => probe = call());
        peer.StandardInput.WriteLine($"{job} {size.First} {size.Second}");
        double[] answer = Array.ConvertAll(peer.StandardOutput.ReadLine()!.Split(' '), double.Parse);
        return Math.Abs(probe.Real + probe.Imaginary - answer[1]) <= Tolerance * Math.Max(1, probe.Magnitude)
            ? (ours, answer[0])
            : throw new InvalidOperationException($"{job} of {size} differs from scipy's.");
    }

    /// <summary>Pairs drawn evenly from a row's range. No first length comes twice.</summary>
    private static IEnumerable<(int First, int Second)> SizesFor(Row row)
    {
        var random = new Random(Array.IndexOf(Rows, row));
        var range = Enumerable.Range(row.From, row.To - row.From + 1);
        int[] lengths = [.. row.IsSmooth ? range.Where(IsSmooth) : range];
        random.Shuffle(lengths);
        return lengths.Select(first => (first, lengths[random.Next(lengths.Length)]));
    }

    private static bool IsSmooth(int length) => Numerics.Integers.HasNoFactorAbove(length, 7);

    /// <summary>A call on data that is ready, which gives the probe of its result.</summary>
    private static Func<Complex> Prepare(string job, int first, int second)
    {
        double[] x = Samples(job == "image" ? first * second : first);
        double[] taps = job == "convolve" ? Samples(second) : [];
        Complex[] z = job == "complex" ? Array.ConvertAll(x, sample => new Complex(sample, sample / 2)) : [];
        return job switch
        {
            "complex" => () => InPlace(z, data => Fft.Forward(data)),
            "real" => () => Fft.ForwardReal(x)[Probe],
            "image" => () => Fft.ForwardReal(x, [first, second])[Probe],
            "hilbert" => () => Hilbert.AnalyticSignal(x)[Probe],
            "resample" => () => Resampling.Resample(x, second)[Probe],
            "dct" => () => InPlace(x, data => Dct.Forward(data)),
            "zoom" => () => ChirpZ.Zoom(x, 0.1, 0.2, second, sampleRate: 1)[Probe],
            _ => () => Convolution.Linear(x, taps)[Probe],
        };
    }

    private static TElement InPlace<TElement>(TElement[] data, Action<TElement[]> transform)
    {
        transform(data);
        return data[Probe];
    }

    private static double[] Samples(int count)
    {
        double[] samples = new double[count];
        for (long i = 0; i < count; i++)
            samples[i] = i * i % 1009 / 1009.0 - 0.5;
        return samples;
    }

    private sealed record Row(
        string Name, string Job, int From, int To, int Calls, double Target, bool IsSmooth = false);
}
