using System.Diagnostics;

namespace Twiddle.Bench;

/// <summary>
/// A streaming filter on short blocks, in float. The targets, for 72,000 taps in blocks of 96: no allocation, and no
/// block longer than a quarter of its duration at 48 kHz.
/// </summary>
internal static class FilterSection
{
    private const int Rate = 48000;

    /// <summary>A run is this many samples, in which even the longest partitions take several turns.</summary>
    private const int RunSamples = 1 << 18;

    private const int Rounds = 5;

    public static void Run(string[] words)
    {
        Report.Table(
            "`FirFilter<float>`, at 48 kHz. The longest block is over the block's duration.",
            "Taps and blocks", "Times real time", "Longest block", "Bytes allocated",
            "Times real time, with `blockLength`");
        (int Taps, int Block)[] cases =
            [(72_000, 96), (72_000, 32), (72_000, 512), (72_000, 4096), (4000, 96), (256, 96), (256, 1024), (16, 96)];
        foreach (var (taps, block) in cases)
        {
            string name = $"{taps:N0} taps, blocks of {block:N0}";
            if (Report.Selects(words, name))
                Measure(name, JobsSection.Noise<float>([taps]), block);
        }
    }

    private static void Measure(string name, float[] taps, int block)
    {
        FirFilter<float> plain = new(taps), told = new(taps, block);
        float[] input = JobsSection.Noise<float>([block]), output = new float[block];
        double[] Times(FirFilter<float> filter)
        {
            double[] seconds = new double[RunSamples / block];
            for (int i = 0; i < seconds.Length; i++)
            {
                long start = Stopwatch.GetTimestamp();
                filter.Process(input, output);
                seconds[i] = (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
            }
            return seconds;
        }

        List<double[]> plainRuns = [], toldRuns = [];
        for (int round = 0; round < Rounds; round++)
        {
            plain.Reset();
            plainRuns.Add(Times(plain));
            toldRuns.Add(Times(told));
        }
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int done = 0; done < RunSamples; done += block)
            plain.Process(input, output);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        // After a reset a block has the same work in every round. Its median leaves out the system's interruptions.
        double MedianOf(int block) => Report.Median(plainRuns.Select(run => run[block]));
        double longest = Enumerable.Range(0, plainRuns[0].Length).Max(MedianOf);
        double duration = (double)block / Rate;
        static double Mean(List<double[]> runs) => Report.Median(runs.Select(run => run.Average()));
        Report.Row(
            name,
            $"{duration / Mean(plainRuns):N0}",
            $"{longest / duration:F3}",
            $"{allocated}",
            $"{duration / Mean(toldRuns):N0}");
    }
}
