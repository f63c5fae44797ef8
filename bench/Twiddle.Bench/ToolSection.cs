using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Twiddle.Bench;

/// <summary>
/// The command line as a process, from a Release build. The targets: a small file in under 300 ms, a long table in
/// under a second and little more memory than its numbers, and an hour of 48 kHz stereo in a few seconds and under 200
/// MB. Run it from the root of the repository; it needs 3.5 GB of temporary space.
/// </summary>
internal static class ToolSection
{
    private const string Project = "src/Twiddle.Cli", Chord = "samples/data/chord.wav";
    private const string Tool = $"{Project}/bin/Release/net10.0/Twiddle.Cli.dll";
    private const int HourRounds = 5;

    /// <summary>Asking a process about itself takes a core from it, so a long one is asked seldom.</summary>
    private const int ShortestPollMilliseconds = 10, PollsPerDoubling = 20;
    private const int Rate = 48000, Hour = 3600, ToneHertz = 440;
    private const int SmallRounds = 7, TableRounds = 5, TableRows = 2_000_000;

    public static void Run(string[] words)
    {
        Start("build", Project, "-c", "Release");
        var folder = Directory.CreateTempSubdirectory("twiddle-bench-");
        string PathOf(string name) => Path.Combine(folder.FullName, name);
        try
        {
            Report.Table("The command line, from start to exit.", "Command", "Time", "Processor time", "Peak memory");
            if (Report.Selects(words, "small"))
            {
                var rows = Enumerable.Range(0, 1000).Select(i => $"{i / 1000.0},{Math.Sin(i)}");
                File.WriteAllLines(PathOf("small.csv"), ["time,volts", .. rows]);
                CheckTone(Measure("small: spectrum of 8,000 samples of WAV", SmallRounds, "spectrum", Chord, "--json"));
                Measure("small: fft of a table of 1,000 rows", SmallRounds, "fft", PathOf("small.csv"));
            }
            if (Report.Selects(words, "table"))
            {
                WriteTable(PathOf("long.csv"));
                const string Title = "table: spectrum of 2,000,000 rows of two columns, 34 MB";
                CheckTone(Measure(Title, TableRounds, "spectrum", PathOf("long.csv"), "--json"));
            }
            if (Report.Selects(words, "hour"))
            {
                WriteTone(PathOf("hour.wav"), Hour);
                WriteTone(PathOf("second.wav"), 1);
                Measure("hour: spectrogram", 1, "spectrogram", PathOf("hour.wav"), "--plot", PathOf("hour.png"));
                Compare(PathOf("hour.wav"), PathOf("second.wav"), PathOf("out.wav"));
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>
    /// The two commands in alternating rounds with the files alone. The target: 1.5 times their time.
    /// </summary>
    private static void Compare(string hour, string second, string output)
    {
        string[] spectrum = ["spectrum", hour, "--json"], convolve = ["convolve", hour, second, "-o", output];
        CheckTone(Start([Tool, .. spectrum]).Output);
        Start([Tool, .. convolve]);
        long outputBytes = new FileInfo(output).Length;
        File.Delete(output);
        List<Contender> spectra = [new("spectrum", () => Start([Tool, .. spectrum]))];
        List<Contender> convolutions =
        [
            new("convolve with 48,000 taps, to a WAV file of 2.8 GB", () => Start([Tool, .. convolve])),
            new("only reading it, and writing as much as convolve does", () => CopyFiles(hour, output, outputBytes)),
        ];

        // The system goes on freeing a long file after it is deleted, so the spectra have a race of their own.
        Alternate(spectra, output);
        Alternate(convolutions, output);
    }

    private static void Alternate(List<Contender> contenders, string output)
    {
        var outcomes = contenders.ConvertAll(_ => new List<Outcome>());
        for (int round = 0; round < HourRounds; round++)
        {
            foreach (var (contender, ownOutcomes) in contenders.Zip(outcomes))
            {
                ownOutcomes.Add(contender.Run());
                File.Delete(output);
            }
        }
        foreach (var (contender, ownOutcomes) in contenders.Zip(outcomes))
            ReportMedian($"hour: {contender.Name}", ownOutcomes);
    }

    private static Outcome CopyFiles(string input, string output, long outputBytes)
    {
        byte[] buffer = new byte[1 << 20];
        double seconds = Race.Seconds(() =>
        {
            using var source = File.OpenRead(input);
            source.CopyTo(Stream.Null, buffer.Length);
            using var file = File.Create(output);
            for (long written = 0; written < outputBytes; written += buffer.Length)
                file.Write(buffer);
            file.Flush(flushToDisk: true);
        });
        return new(seconds, ProcessorSeconds: null, PeakBytes: null, Output: "");
    }

    private static void CheckTone(string json)
    {
        if (!(Math.Abs((double)JsonNode.Parse(json)!["peaks"]![0]!["frequency"]! - ToneHertz) < 0.01))
            throw new InvalidOperationException($"The strongest peak is not at {ToneHertz} Hz.");
    }

    private static string Measure(string name, int rounds, params string[] arguments) =>
        ReportMedian(name, [.. Enumerable.Range(0, rounds).Select(_ => Start([Tool, .. arguments]))]);

    private static string ReportMedian(string name, List<Outcome> outcomes)
    {
        var median = outcomes.OrderBy(outcome => outcome.Seconds).ElementAt(outcomes.Count / 2);
        string processor = median.ProcessorSeconds is { } seconds ? $"{seconds:F2} s" : "";
        string memory = median.PeakBytes is { } bytes ? $"{bytes / 1e6:F0} MB" : "";
        Report.Row(name, $"{median.Seconds:F2} s", processor, memory);
        return median.Output;
    }

    // A process tells of itself only while it runs, so the last few percent of its processor time are missed.
    private static Outcome Start(params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEndAsync();
        (double processor, long peak) = (0, 0);
        int PollMilliseconds() => Math.Max(ShortestPollMilliseconds, (int)clock.ElapsedMilliseconds / PollsPerDoubling);
        while (!process.WaitForExit(PollMilliseconds()))
        {
            try
            {
                process.Refresh();
                (processor, peak) = (process.TotalProcessorTime.TotalSeconds, Math.Max(peak, process.PeakWorkingSet64));
            }
            catch (Exception failure)
                when (failure is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It ended just now.
            }
        }
        return process.ExitCode == 0
            ? new(clock.Elapsed.TotalSeconds, processor, peak, output.Result)
            : throw new InvalidOperationException($"dotnet {string.Join(' ', arguments)} failed.\n{output.Result}");
    }

    /// <summary>The tone at 10 kHz, beside its times.</summary>
    private static void WriteTable(string path)
    {
        static string Row(double time) =>
            FormattableString.Invariant($"{time:F4},{double.SinPi(2 * ToneHertz * time):F5}");
        var rows = Enumerable.Range(0, TableRows).Select(row => Row(row / 10_000.0));
        File.WriteAllLines(path, rows.Prepend("time (s),volts"));
    }

    /// <summary>16-bit stereo: the tone on the left, and noise on the right.</summary>
    private static void WriteTone(string path, int seconds)
    {
        var random = new Random(1);
        double Sample(int i) =>
            i % 2 == 0 ? 16000 * double.SinPi((double)i * ToneHertz / Rate) : random.Next(-999, 1000);
        short[] second = [.. Enumerable.Range(0, 2 * Rate).Select(i => (short)Sample(i))];
        int bytes = 4 * Rate * seconds;
        using var file = File.Create(path);
        void Write(ReadOnlySpan<byte> id, params ReadOnlySpan<int> fields) =>
            file.Write([.. id, .. MemoryMarshal.AsBytes(fields)]);
        Write("RIFF"u8, 36 + bytes);
        Write("WAVEfmt "u8, 16, 2 << 16 | 1, Rate, 4 * Rate, 16 << 16 | 4);
        Write("data"u8, bytes);
        for (int i = 0; i < seconds; i++)
            file.Write(MemoryMarshal.AsBytes(second.AsSpan()));
    }

    private sealed record Contender(string Name, Func<Outcome> Run);

    private sealed record Outcome(double Seconds, double? ProcessorSeconds, long? PeakBytes, string Output);
}
