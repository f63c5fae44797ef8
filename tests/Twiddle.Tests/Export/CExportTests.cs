using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Twiddle.Tests;

/// <summary>
/// Exported C compiles with no warning and no flag for its instructions, and computes what the reference evaluator
/// does.
/// </summary>
public sealed class CExportTests : IDisposable
{
    private static readonly string[] Strict =
        ["-std=c11", "-pedantic", "-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-Wmissing-prototypes", "-Werror"];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void ScalarCodeRuns() => BuildAndRun(Write("scalar"), [.. Strict, "-O2"]);

    [SkippableTheory]
    [InlineData("cray-xmp")]
    [InlineData("dsp32")]
    [InlineData("cortex-m4")]
    public void MachinesWithNoIntrinsicsGetTheirFormulaInScalarCode(string machine) =>
        BuildAndRun(Write(machine, isThorough: false), Strict);

    [SkippableTheory]
    [InlineData("sse2")]
    [InlineData("avx2")]
    public void X86CodeRunsAndStaysInsideItsArrays(string machine)
    {
        bool isSupported = machine == "sse2" ? Sse2.IsSupported : Avx2.IsSupported && Fma.IsSupported;
        Skip.IfNot(isSupported, $"Needs a processor with {machine}.");
        string[] sanitizer = ["-fsanitize=address", "--param=asan-instrumentation-with-call-threshold=0"];
        BuildAndRun(Write(machine), [.. Strict, "-O1", .. sanitizer]);
    }

    [SkippableFact]
    public void Avx512CodeCompilesAndRunsOnSimde()
    {
        Skip.IfNot(Avx2.IsSupported && Fma.IsSupported, "Needs an x86 processor with AVX2.");
        var cases = Write("avx512");
        if (Avx512DQ.IsSupported)
        {
            BuildAndRun(cases, [.. Strict, "-O1"]);
            return;
        }
        ExternalProgram.Require(Directory.Exists("/usr/include/simde"), "libsimde-dev");
        Compile("gcc", [.. Strict, "-Og", "-c"]);
        string headers = Repository.PathOf("tests/Twiddle.Tests/Export/Simde");
        BuildAndRun(cases, ["-w", "-Wno-psabi", "-mavx2", "-mfma", "-Dtarget(sets)=unused", "-I", headers]);
    }

    [SkippableFact]
    public void NeonCodeRuns()
    {
        bool isNative = RuntimeInformation.OSArchitecture == Architecture.Arm64;
        string compiler = isNative ? "gcc" : "aarch64-linux-gnu-gcc";
        string? emulator = isNative ? null : "qemu-aarch64";
        BuildAndRun(Write("neon"), [.. Strict, "-O1", "-static"], compiler, emulator);
    }

    [SkippableFact]
    public void OperandsFollowTheOutput()
    {
        var formula = Formula.Parse("conj(F(96)) * operand(0,96) * F(96)");
        string filter = SourceCode.Emit<double>(formula, SourceLanguage.C, new() { Name = "filter" });
        File.WriteAllText(folder.PathOf("main.c"), filter + """
            #include <stdio.h>
            int main(void)
            {
                double in[192] = {1}, out[192], response[192];
                for (int i = 0; i < 192; i++)
                    response[i] = i;
                filter(in, out, response);
                printf("%.0f %.0f", out[0], out[1]);
            }
            """);
        Compile("gcc", Strict);

        // An impulse has a flat spectrum, so the first output is the sum of the operand.
        Assert.Equal($"{95 * 96} {96 * 96}", ExternalProgram.Run(folder.PathOf("main"), []).Checked());
    }

    /// <summary>Writes each case's file and input, and one program that includes and runs them all.</summary>
    private ExportCase[] Write(string machine, bool isThorough = true)
    {
        var cases = ExportCase.For(MachineDescription.Named(machine), isThorough);
        foreach (var one in cases)
        {
            File.WriteAllText(folder.PathOf($"{one.Name}.c"), one.Emit(SourceLanguage.C));
            File.WriteAllBytes(folder.PathOf($"{one.Name}.in"), MemoryMarshal.AsBytes(one.Input.AsSpan()));
        }
        File.WriteAllLines(folder.PathOf("main.c"),
        [
            .. cases.Select(one => $"#include \"{one.Name}.c\""),
            $"#include \"{Repository.PathOf("tests/Twiddle.Tests/Export/driver.h")}\"",
            "int main(void)",
            "{",
            .. cases.Select(one =>
                $"    run_{one.Type}({one.Name}, \"{one.Name}\", {one.Input.Length}, {one.OutputLength});"),
            "}",
        ]);
        return cases;
    }

    private void Compile(string compiler, string[] flags)
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled(compiler), compiler);
        ExternalProgram.Run(compiler, [.. flags, "main.c", "-o", "main", "-lm"], folder: folder.Root).Checked();
    }

    private void BuildAndRun(ExportCase[] cases, string[] flags, string compiler = "gcc", string? emulator = null)
    {
        ExternalProgram.Require(emulator is null || ExternalProgram.IsInstalled(emulator), "qemu-user");
        Compile(compiler, flags);
        string program = folder.PathOf("main");
        string[] arguments = emulator is null ? [] : [program];
        Dictionary<string, string> environment = new() { ["ASAN_OPTIONS"] = "detect_leaks=0" };
        ExternalProgram.Run(emulator ?? program, arguments, environment, folder.Root).Checked();
        Assert.All(cases, one =>
        {
            byte[] output = File.ReadAllBytes(folder.PathOf($"{one.Name}.out"));
            one.Check(MemoryMarshal.Cast<byte, double>(output).ToArray());
        });
    }
}
