using System.Diagnostics;

namespace Twiddle.Bench;

/// <param name="Instructions">Those of one call.</param>
/// <param name="Error">RMS: in units of the last place in fixed point, and for floats over the result's.</param>
/// <param name="RomBytes">The code and the tables that the call adds to a program.</param>
internal sealed record Measurement(int Instructions, double Error, int RomBytes);

/// <summary>Builds programs for a Cortex-M4 with arm-none-eabi-gcc, and runs them under qemu-arm.</summary>
internal sealed class EmulatedChip : IDisposable
{
    /// <summary>Enough for the error to come out within one percent.</summary>
    private const int Frames = 64;

    /// <summary>A result with more error than this, over its size, is not the transform.</summary>
    private const double WorstError = 0.02;

    private const string Flags = "-O2 -mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard "
        + "-ffunction-sections -fdata-sections -nostdlib -Wl,--gc-sections";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("twiddle-cortex");

    public void Dispose() => folder.Delete(recursive: true);

    public Measurement Measure(CortexCase one, Contender contender)
    {
        int emptyBytes = Build(one, new("", "") { IsInPlace = contender.IsInPlace });
        int romBytes = Build(one, contender) - emptyBytes;
        var random = new Random(1);
        double[][] frames = [.. Enumerable.Range(0, Frames).Select(_ => one.Noise(random))];

        // A line of the trace is one instruction, and ends in its function's name.
        Run(one, contender, frames[..1], "-singlestep -d exec,nochain -D trace");
        int instructions = File.ReadLines(PathOf("trace"))
            .SkipWhile(line => !line.EndsWith(" transform", StringComparison.Ordinal))
            .TakeWhile(line => !line.EndsWith(" _start", StringComparison.Ordinal))
            .Count();

        double[] expected = [.. frames.SelectMany(one.Expected)];
        double error = Math.Sqrt(Run(one, contender, frames, "").Zip(expected, (a, b) => (a - b) * (a - b)).Average());
        double relative = error / Math.Sqrt(expected.Average(value => value * value));
        return relative <= WorstError
            ? new(instructions, one.Numbers.Format is null ? relative : error, romBytes)
            : throw new InvalidOperationException($"{contender.Call} is off by {relative:G2} for {one.Name}.");
    }

    /// <summary>CMSIS writes a real transform's mirror image too.</summary>
    private static int RoomFor(CortexCase one) => 2 * one.Length;

    private string PathOf(string file) => Path.Combine(folder.FullName, file);

    /// <summary>Gives the bytes of ROM.</summary>
    private int Build(CortexCase one, Contender contender)
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "cortex.h"), PathOf("cortex.h"), overwrite: true);
        File.WriteAllText(PathOf("exported.c"), contender.Source);
        string Array(string name) => $"_Alignas(8) {one.Numbers.Type} {name}[{RoomFor(one)}];";
        File.WriteAllLines(PathOf("main.c"), [
            "#include <stdint.h>",
            contender.Declarations,
            Array("input"),
            contender.IsInPlace ? "#define output input" : Array("output"),
            $"static void prepare(void) {{ {contender.Preparation} }}",
            $"static void transform(void) {{ {contender.Call} }}",
            "#include \"cortex.h\""]);
        Shell($"arm-none-eabi-gcc {Flags} main.c exported.c \"$@\" -lgcc -o main", contender.Libraries);
        string[] sizes = Shell("arm-none-eabi-size main").Split('\n')[1].Split('\t');
        return sizes[..2].Sum(size => Convert.ToInt32(size, null));
    }

    private double[] Run(CortexCase one, Contender contender, double[][] frames, string options)
    {
        double[] Padded(double[] frame)
        {
            double[] padded = [.. frame, .. new double[RoomFor(one) - frame.Length]];
            if (contender.PacksLastBin && one.IsInverse)
                padded[1] = frame[one.Length];
            return padded;
        }
        double[] Result(double[] room) => contender.PacksLastBin && !one.IsInverse
            ? [room[0], 0, .. room[2..one.Length], room[1], 0]
            : room[..one.Outputs];

        File.WriteAllBytes(PathOf("in"), one.Numbers.Encode([.. frames.SelectMany(Padded)]));
        Shell($"qemu-arm {options} main < in > out");
        return [.. one.Numbers.Decode(File.ReadAllBytes(PathOf("out"))).Chunk(RoomFor(one)).SelectMany(Result)];
    }

    private string Shell(string command, params string[] arguments)
    {
        var start = new ProcessStartInfo("sh", ["-c", command, "sh", .. arguments])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"This failed: {command}");
    }
}
