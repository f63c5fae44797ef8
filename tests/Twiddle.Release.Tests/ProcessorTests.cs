using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Twiddle.Release.Tests;

/// <summary>
/// The sweep, in processes whose runtime has been told to use less of the processor, and on another processor.
/// </summary>
public class ProcessorTests
{
    private static string Sweep => Path.Combine(AppContext.BaseDirectory, "Twiddle.Sweep.dll");

    [SkippableTheory]
    [InlineData("DOTNET_EnableAVX512", 256)]
    [InlineData("DOTNET_EnableAVX2", 128)]
    [InlineData("DOTNET_EnableSSE42", 128)]
    [InlineData("DOTNET_EnableHWIntrinsic", 0)]
    public void NarrowerVectorsAreUsedWhenTheRuntimeSaysSo(string setting, int bits)
    {
        Skip.IfNot(Avx2.IsSupported, "Needs AVX2 to step down from.");
        string output = ExternalProgram.Run("dotnet", [Sweep], new() { [setting] = "0" }).Checked();
        Assert.Contains($" with {bits}-bit vectors", output, StringComparison.Ordinal);
    }

    /// <summary>The JIT names what it compiles, and Twiddle's IL is in methods called TwiddlePhase.</summary>
    [SkippableFact]
    public void TheSwitchTurnsMachineCodeIntoIlWithTheSameBits()
    {
        Skip.IfNot(Avx2.IsSupported && !OperatingSystem.IsMacOS(), "Needs AVX2, and Linux or Windows.");
        using var folder = new TemporaryFolder();
        (string Output, bool HasIl) Run(string setting)
        {
            Dictionary<string, string> settings = new()
            {
                ["TWIDDLE_MACHINE_CODE"] = setting,
                ["DOTNET_JitDisasmSummary"] = "1",
                ["DOTNET_JitStdOutFile"] = folder.PathOf(setting),
            };
            string output = ExternalProgram.Run("dotnet", [Sweep], settings).Checked();
            string compiled = File.ReadAllText(folder.PathOf(setting));
            return (output, compiled.Contains("TwiddlePhase", StringComparison.Ordinal));
        }

        var (output, hasIl) = Run("1");
        Assert.False(hasIl);
        Assert.Equal((output, true), Run("0"));
    }

    [Fact]
    public void TwoProcessesGiveTheSameBitsAtFullWidth()
    {
        string first = ExternalProgram.Run("dotnet", [Sweep]).Checked();
        int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        Assert.Contains($" with {bits}-bit vectors", first, StringComparison.Ordinal);
        Assert.Equal(first, ExternalProgram.Run("dotnet", [Sweep]).Checked());
    }
}
