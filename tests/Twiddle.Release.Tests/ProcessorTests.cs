using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Twiddle.Release.Tests;

/// <summary>The sweep, in processes whose runtime has been told to use less of the processor, and on another processor.</summary>
public class ProcessorTests
{
    private static string Sweep => Path.Combine(AppContext.BaseDirectory, "Twiddle.Sweep.dll");

    [SkippableTheory]
    [InlineData("DOTNET_EnableAVX512", 256)]
    [InlineData("DOTNET_EnableAVX2", 128)]
    [InlineData("DOTNET_EnableHWIntrinsic", 0)]
    public void NarrowerVectorsAreUsedWhenTheRuntimeSaysSo(string setting, int bits)
    {
        Skip.IfNot(Avx2.IsSupported, "Needs AVX2 to step down from.");
        Assert.Contains($" with {bits}-bit vectors", ExternalProgram.Run("dotnet", [Sweep], new() { [setting] = "0" }).Checked(), StringComparison.Ordinal);
    }

    [Fact]
    public void TwoProcessesGiveTheSameBitsAtFullWidth()
    {
        string first = ExternalProgram.Run("dotnet", [Sweep]).Checked();
        Assert.Contains($" with {(Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128)}-bit vectors", first, StringComparison.Ordinal);
        Assert.Equal(first, ExternalProgram.Run("dotnet", [Sweep]).Checked());
    }
}
