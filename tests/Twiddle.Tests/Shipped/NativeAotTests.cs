using System.Runtime.InteropServices;
using Twiddle.Machines;

namespace Twiddle.Tests;

/// <summary>A real Native AOT program for the baseline, which checks the library against the definitions.</summary>
public class NativeAotTests
{
    [SkippableFact]
    public void PublishesWithNoWarningAndRunsOnWhatTheProcessorAndTheSystemAllow()
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled("gcc"), "gcc");
        using var folder = new TemporaryFolder();
        string program = Publish(folder);
        void AssertRuns(int bits, bool searches, Dictionary<string, string> settings) => Assert.Matches(
            $@"^\d{{3}} checks, 0 failed; dynamic code: False; {bits}-bit vectors; timed searches: {searches}\s*$",
            ExternalProgram.Run(program, [], settings).Checked());

        AssertRuns(128, searches: false, new() { [HostMachine.Variable] = "0" });
        if (!HostMachine.RunsOwnCode)
            return;
        string refuser = folder.PathOf("refuse.so"), source = Repository.PathOf("tests/Twiddle.Tests/Shipped/refuse.c");
        ExternalProgram.Run("gcc", ["-shared", "-fPIC", "-o", refuser, source]).Checked();
        Dictionary<string, string> Allowing(int times) => new() { ["LD_PRELOAD"] = refuser, ["ALLOWED"] = $"{times}" };
        AssertRuns(Machine.Host.VectorBits, searches: true, Allowing(int.MaxValue));
        AssertRuns(Machine.Host.VectorBits, searches: true, Allowing(10));
        AssertRuns(128, searches: false, Allowing(0));
        AssertRuns(256, searches: true, new() { ["DOTNET_EnableAVX512"] = "0" });
    }

    private static string Publish(TemporaryFolder folder)
    {
        string runtime = $"{(OperatingSystem.IsMacOS() ? "osx" : "linux")}-{RuntimeInformation.ProcessArchitecture}";
        string[] arguments =
        [
            "publish", Repository.PathOf("tests/Twiddle.NativeProgram"), "-r", runtime.ToLowerInvariant(),
            "-o", folder.PathOf("out"), "--artifacts-path", folder.PathOf("artifacts"),
            "--disable-build-servers", "--tl:off", "-p:RunAnalyzers=false",
        ];
        string log = ExternalProgram.Run("dotnet", arguments, seconds: 900).Checked();
        Assert.DoesNotContain("warning", log, StringComparison.OrdinalIgnoreCase);
        Assert.False(File.Exists(folder.PathOf("out/Twiddle.dll")));
        return folder.PathOf("out/Twiddle.NativeProgram");
    }
}
