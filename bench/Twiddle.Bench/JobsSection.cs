using System.Diagnostics;
using System.Numerics;

namespace Twiddle.Bench;

/// <summary>
/// Whole jobs through the public calls, on ordinary arrays, over the time of FFTW's bare transforms for the same job
/// at their best block length. The targets: a mean of 0.55, none above 1.2, and the log-mel at 1.
/// </summary>
internal static class JobsSection
{
    private const int Long = 600_000, StreamBlock = 8192;

    /// <summary>A job starts on the shipped kernels. In this time its own code has replaced them.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(0.7);

    public static void Run(string[] words)
    {
        Report.Table(
            "Whole jobs, over the time of FFTW's bare transforms for the same job. Lower is better.",
            "Job", "Time", "FFTW", "Its best block", "Into a span", "Into a new array", "Of that, fresh pages");
        List<double> ratios = [];
        foreach (var job in Jobs().Where(job => Report.Selects(words, job.Name)))
        {
            GC.Collect();
            ratios.Add(Measure(job));
        }
        Console.WriteLine($"\nInto a span: geometric mean {Report.GeometricMean(ratios):F2}, worst {ratios.Max():F2}.");
    }

    private static double Measure(Job job)
    {
        var rivals = job.Blocks.Select(job.Transforms).ToList();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Settling;)
            job.IntoSpan();
        double[] trial = rivals.Count == 1 ? [0] : Race.Run([.. rivals.Select(rival => (Action<int>)rival.Run)]);
        var best = rivals[Array.IndexOf(trial, trial.Min())];
        double[] times = Race.Run(best.Run, Repeat(job.IntoSpan));

        // New arrays push the job's own out of the caches, so they have a race of their own.
        string[] withArray = ["", ""];
        if (job.IntoArray is { } allocating && Race.Run(best.Run, Repeat(allocating)) is [var bare, var whole])
            withArray = [$"{whole / bare:F2}", $"{100 * SystemShareOf(allocating):F0}%"];
        rivals.ForEach(rival => rival.Dispose());

        double ratio = times[1] / times[0];
        string time = Report.Time(times[1]), ofFftw = Report.Time(times[0]);
        Report.Row(job.Name, time, ofFftw, best.Block, $"{ratio:F2}", withArray[0], withArray[1]);
        return ratio;
    }

    /// <summary>A job makes no system call, so the system's part of its processor time goes to fresh pages.</summary>
    private static double SystemShareOf(Action call)
    {
        var before = Environment.CpuUsage;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Settling;)
            call();
        var after = Environment.CpuUsage;
        return (after.PrivilegedTime - before.PrivilegedTime) / (after.TotalTime - before.TotalTime);
    }

    private static Action<int> Repeat(Action call) => times =>
    {
        for (int i = 0; i < times; i++)
            call();
    };

    private static IEnumerable<Job> Jobs() => JobsIn(new DoubleJobCalls()).Concat(JobsIn(new SingleJobCalls()));

    private static IEnumerable<Job> JobsIn<T, TBin>(IJobCalls<T, TBin> calls)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TBin : unmanaged
    {
        bool isSingle = typeof(T) == typeof(float);
        yield return Convolve([Long], [64], [[256], [512], [1024], [2048]]);
        yield return Convolve([Long], [700], [[2048], [4096], [8192], [16384]]);
        yield return Convolve([Long], [700], [[2048], [4096], [8192], [16384]], isCorrelation: true);
        yield return Convolve([8000], [8000], [[16000], [16384]]);
        yield return Convolve([8000], [8000], [[16000], [16384]], isCorrelation: true);
        yield return Convolve([30_000], [30_000], [[61440], [65536]]);
        yield return Convolve([512, 512], [15, 15], [[64, 64], [128, 128], [64, 128], [560, 560]]);
        yield return Convolve([128, 128], [128, 128], [[256, 256]]);
        yield return Stream(700, [[2048], [4096], [8192], [16384]]);
        foreach (int segment in (int[])[512, 4096])
        {
            yield return Average(segment);
            yield return ShortTime(segment, isInverse: false);
            yield return ShortTime(segment, isInverse: true);
        }
        yield return LogMel();

        Job Convolve(int[] shapeA, int[] shapeB, int[][] blocks, bool isCorrelation = false)
        {
            int[] shape = Convolution.ResultShape(shapeA, shapeB);
            T[] a = Noise<T>(shapeA), b = Noise<T>(shapeB), result = Noise<T>(shape);
            int TilesOn(int axis, int block) =>
                block >= shape[axis] ? 1 : (shape[axis] - 1) / (block - shapeB[axis] + 1) + 1;
            int Tiles(int[] block) => block.Select((length, axis) => TilesOn(axis, length)).Aggregate((x, y) => x * y);
            return new(
                Named($"{(isCorrelation ? "correlate" : "convolve")} {Text(shapeA)} with {Text(shapeB)}"),
                () => calls.Convolve(a, shapeA, b, shapeB, isCorrelation, result),
                () => calls.Convolve(a, shapeA, b, shapeB, isCorrelation),
                blocks,
                block => new(isSingle, block, forwards: Tiles(block) + 1, inverses: Tiles(block)));
        }

        Job Stream(int taps, int[][] blocks)
        {
            var filter = new Lazy<FirFilter<T>>(() => new(Noise<T>([taps])));
            T[] signal = Noise<T>([Long]), result = new T[Long];
            int Hops(int[] block) => (Long - 1) / (block[0] - taps + 1) + 1;
            void Process()
            {
                for (int start = 0; start < Long; start += StreamBlock)
                {
                    int count = Math.Min(StreamBlock, Long - start);
                    filter.Value.Process(signal.AsSpan(start, count), result.AsSpan(start, count));
                }
            }
            string name = Named($"filter of {taps} taps, in blocks of {StreamBlock:N0}");
            return new(name, Process, null, blocks, block => new(isSingle, block, Hops(block), Hops(block)));
        }

        Job Average(int segment)
        {
            var options = new WelchOptions { SegmentLength = segment };
            T[] signal = Noise<T>([Long]);
            double[] power = new double[Welch.CountBins(Long, options)];
            return new(
                Named($"Welch, segments of {segment:N0}"),
                () => calls.Estimate(signal, options, power),
                () => calls.Estimate(signal, options),
                [[segment]],
                block => new(isSingle, block, forwards: (Long - segment) / (segment / 2) + 1, inverses: 0));
        }

        Job ShortTime(int segment, bool isInverse)
        {
            var options = new StftOptions { SegmentLength = segment };
            var (segments, binCount) = Stft.ResultShape(Long, options);
            T[] signal = Noise<T>([Long]);
            var table = new Lazy<TBin[,]>(() => calls.Forward(signal, options));
            var bins = new Lazy<TBin[]>(() => [.. table.Value.Cast<TBin>()]);
            var result = new TBin[segments * binCount];
            return new(
                Named($"{(isInverse ? "inverse STFT" : "STFT")}, segments of {segment:N0}"),
                isInverse
                    ? () => calls.Inverse(bins.Value, options, signal)
                    : () => calls.Forward(signal, options, result),
                isInverse ? () => calls.Inverse(table.Value, options, Long) : () => calls.Forward(signal, options),
                [[segment]],
                block => new(isSingle, block, isInverse ? 0 : segments, isInverse ? segments : 0));
        }

        Job LogMel()
        {
            const int Rate = 16000, Points = 400, Bands = 80;
            var options = new StftOptions { SampleRate = Rate, SegmentLength = Points, Overlap = 240 };
            options = options with { Convention = StftConvention.Torch };
            var mel = new MelSpectrogram<T>(options, new() { Bands = Bands });
            T[] signal = Noise<T>([30 * Rate]), result = new T[mel.CountFrames(signal.Length) * Bands];
            void IntoSpan()
            {
                mel.Compute(signal, result);
                Bins.ToDecibels<T>(result, range: 80);
            }
            void IntoArray() => Bins.ToDecibels(mel.Compute(signal), range: 80);
            string name = Named($"log-mel of 30 s at 16 kHz, {Points} points and {Bands} bands");
            return new(name, IntoSpan, IntoArray, [[Points]], block => new(isSingle, block, result.Length / Bands, 0));
        }

        string Named(string name) => $"{name}, {(isSingle ? "float" : "double")}";
    }

    private static string Text(int[] shape) => string.Join('×', shape.Select(length => $"{length:N0}"));

    public static T[] Noise<T>(int[] shape)
        where T : IFloatingPointIeee754<T>
    {
        var random = new Random(1);
        var values = new T[shape.Aggregate((a, b) => a * b)];
        for (int i = 0; i < values.Length; i++)
            values[i] = T.CreateTruncating(random.NextDouble() - 0.5);
        return values;
    }

    /// <summary>A job, the blocks on which FFTW is tried, and the transforms that it needs with one of them.</summary>
    private sealed record Job(
        string Name, Action IntoSpan, Action? IntoArray, int[][] Blocks, Func<int[], BareTransforms> Transforms);
}
