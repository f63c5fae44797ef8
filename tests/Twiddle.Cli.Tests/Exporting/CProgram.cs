using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Twiddle.Cli.Tests;

/// <summary>One exported C function.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Source">Its file.</param>
internal sealed record CFunction(string Name, string Source)
{
    public string Type => Regex.Match(Source, @"\(const (\w+) \*in").Groups[1].Value;

    public (int Scalars, bool IsComplex) Input => ArraysInHead()[0];

    public (int Scalars, bool IsComplex) Output => ArraysInHead()[^1];

    /// <summary>A macro that takes a call of it to the power of two that its result is to be multiplied by.</summary>
    public string PowerOf => Source.Contains($"\nint {Name}(", StringComparison.Ordinal) ? "RETURNED" : "ZERO";

    /// <summary>The head comment as one line.</summary>
    public string Head => Source[..Source.IndexOf("\n\n", StringComparison.Ordinal)].Replace("\n// ", " ");

    /// <param name="name">The name to give it.</param>
    /// <param name="arguments">Those of emit, with spaces between them.</param>
    public static CFunction Emit(string name, string arguments) =>
        new(name, Tool.Run(["emit", .. arguments.Split(' '), "--lang", "c", "--name", name]).Checked());

    private List<(int Scalars, bool IsComplex)> ArraysInHead() =>
    [
        .. from array in Regex.Matches(Head, @"(\d+) (complex|real) numbers (\(|of type)")
           let isComplex = array.Groups[2].Value == "complex"
           select (Convert.ToInt32(array.Groups[1].Value, null) * (isComplex ? 2 : 1), isComplex),
    ];
}

/// <summary>
/// Builds exported functions into one program, with strict warnings and the sanitizers, and runs them.
/// </summary>
internal sealed class CProgram : IDisposable
{
    public static readonly string[] Strict =
        ["-std=c11", "-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-Wmissing-prototypes", "-Werror"];

    private const string Powers = """
        #define RETURNED(call) (call)
        #define ZERO(call) (call, 0)
        static double times_two_to(int power, double x)
        {
            return power == 0 ? x : power > 0 ? times_two_to(power - 1, x * 2) : times_two_to(power + 1, x / 2);
        }
        """;

    private readonly List<CFunction> functions = [];

    public TemporaryFolder Folder { get; } = new();

    public void Dispose() => Folder.Dispose();

    public void Add(CFunction function, IEnumerable<double[]> frames)
    {
        functions.Add(function);
        File.WriteAllText(Folder.PathOf($"{function.Name}.c"), function.Source);
        double[] scalars = [.. frames.SelectMany(frame => frame)];
        File.WriteAllBytes(Folder.PathOf($"{function.Name}.in"), MemoryMarshal.AsBytes(scalars.AsSpan()));
    }

    /// <summary>Each function's output, frame after frame.</summary>
    public double[][] Run()
    {
        RunMain(string.Join('\n', [
            .. functions.Select(function => $"#include \"{function.Name}.c\""),
            Powers,
            $"#include \"{Repository.PathOf("tests/Twiddle.Cli.Tests/Exporting/frames.h")}\"",
            "int main(void) {",
            .. functions.Select(one =>
                $"RUN({one.Name}, {one.PowerOf}, {one.Type}, {one.Input.Scalars}, {one.Output.Scalars});"),
            "}\n"]));
        return [.. functions.Select(function => Doubles($"{function.Name}.out"))];
    }

    /// <summary>The same from a build for a Cortex-M4, under qemu and in place.</summary>
    public double[][] RunOnCortex()
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled("arm-none-eabi-gcc"), "gcc-arm-none-eabi");
        ExternalProgram.Require(ExternalProgram.IsInstalled("qemu-arm"), "qemu-user");
        const string Chip = "-O2 -mcpu=cortex-m4 -mthumb -mfpu=fpv4-sp-d16 -mfloat-abi=hard -ffreestanding -nostdlib";
        return [.. functions.Select(function =>
        {
            var (name, type) = (function.Name, function.Type);
            var (inputs, outputs) = (function.Input.Scalars, function.Output.Scalars);
            File.WriteAllText(Folder.PathOf("chip.c"), $$"""
                #include "{{name}}.c"
                {{Powers}}
                static double input[{{inputs}}], output[{{outputs}}];
                static {{type}} both[{{Math.Max(inputs, outputs)}}];
                static void prepare(void) {}
                static void transform(void)
                {
                    for (int i = 0; i < {{inputs}}; i++)
                        both[i] = ({{type}})input[i];
                    int power = {{function.PowerOf}}({{name}}(both, both));
                    for (int i = 0; i < {{outputs}}; i++)
                        output[i] = times_two_to(power, both[i]);
                }
                #include "{{Repository.PathOf("tests/Reference/cortex.h")}}"

                """);
            string build = $"arm-none-eabi-gcc {string.Join(' ', Strict)} {Chip} chip.c -lgcc -o chip";
            string run = $"qemu-arm chip < {name}.in > chip.out";
            ExternalProgram.Run("sh", ["-c", $"{build} && {run}"], folder: Folder.Root).Checked();
            return Doubles("chip.out");
        })];
    }

    /// <summary>Builds and runs a program, and gives what it prints.</summary>
    public string RunMain(string source)
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled("gcc"), "gcc");
        File.WriteAllText(Folder.PathOf("main.c"), source);
        string[] sanitizers = ["-fsanitize=undefined,address", "-fno-sanitize-recover=all",
            "--param=asan-instrumentation-with-call-threshold=0"];
        ExternalProgram.Run(
            "gcc", [.. Strict, .. sanitizers, "main.c", "-o", "main"], folder: Folder.Root, seconds: 3000).Checked();
        return ExternalProgram.Run(
            Folder.PathOf("main"), [], new() { ["ASAN_OPTIONS"] = "detect_leaks=0" }, Folder.Root).Checked();
    }

    /// <summary>For each function, the value of a numpy expression in x on each frame of its input.</summary>
    public double[][] Expect(IEnumerable<string> expressions) => Scipy.Evaluate(
        "",
        functions.Zip(expressions, (function, expression) =>
            $"np.array([{expression} for x in np.fromfile('{function.Name}.in').reshape(-1, {function.Input.Scalars})"
            + $"{(function.Input.IsComplex ? ".view(complex)" : "")}])"),
        Folder.Root);

    private double[] Doubles(string file) =>
        [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Folder.PathOf(file)))];
}
