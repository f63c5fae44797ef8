using System.Runtime.InteropServices;

namespace Twiddle.Tests;

/// <summary>A real Native AOT program, which checks the library against the definitions.</summary>
public class NativeAotTests
{
    [SkippableFact]
    public void PublishesWithNoWarningAndRuns()
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled("clang") || ExternalProgram.IsInstalled("gcc"), "clang or gcc");
        using var folder = new TemporaryFolder();
        string runtime = $"{(OperatingSystem.IsMacOS() ? "osx" : "linux")}-{RuntimeInformation.ProcessArchitecture}".ToLowerInvariant();
        string[] arguments =
        [
            "publish", Repository.PathOf("tests/Twiddle.NativeProgram"), "-r", runtime, "-o", folder.PathOf("out"), "--artifacts-path", folder.PathOf("artifacts"),
            "--disable-build-servers", "--tl:off", "-p:RunAnalyzers=false",
        ];
        Assert.DoesNotContain("warning", ExternalProgram.Run("dotnet", arguments, seconds: 900).Checked(), StringComparison.OrdinalIgnoreCase);
        Assert.False(File.Exists(folder.PathOf("out/Twiddle.dll")));
        Assert.Matches(@"^\d{3} checks, 0 failed; dynamic code: False; vectors: True\s*$", ExternalProgram.Run(folder.PathOf("out/Twiddle.NativeProgram"), []).Checked());
    }
}
