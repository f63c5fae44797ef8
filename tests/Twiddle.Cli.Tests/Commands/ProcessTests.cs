using System.Diagnostics;

namespace Twiddle.Cli.Tests;

/// <summary>What only a real process shows: signals, closed pipes, a full disk and the locale.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public ProcessTests() => File.WriteAllText(folder.PathOf("taps.csv"), "1\n0.5\n");

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void AClosedPipeEndsTheProgramQuietly() =>
        Assert.Equal(new(0, "re,im\n", ""), Shell("twiddle fft taps.csv --length 65536 | head -n 1"));

    [SkippableFact]
    public void TheLocaleChangesNothing() =>
        Assert.Equal("re,im\n1.5,0\n0.5,0\n", Shell("LANG=de_DE.UTF-8 twiddle fft taps.csv").Checked());

    [SkippableFact]
    public void AFullDiskIsReported() => Shell("twiddle fft taps.csv -o /dev/full").Refused("No space left");

    [SkippableFact]
    public void AnInterruptLeavesTheOldFileAndNothingElse()
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        File.WriteAllText(folder.PathOf("out.wav"), "old");
        // A program that was started in the background passes on that it ignores Ctrl-C.
        string[] arguments =
            ["--default-signal=INT", "dotnet", Tool.AssemblyPath, "convolve", "-", "taps.csv", "-o", "out.wav"];
        var start =
            new ProcessStartInfo("env", arguments) { RedirectStandardInput = true, WorkingDirectory = folder.Root };
        using var process = Process.Start(start);

        // The write returns when the program has read nearly all of it, so that it is then in the middle of its output.
        process.StandardInput.BaseStream.Write(Inputs.Wav(new byte[4 << 20], dataSize: uint.MaxValue));
        Assert.Equal(3, Directory.GetFiles(folder.Root).Length);
        Shell($"kill -INT {process.Id}").Checked();
        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(1)));
        Assert.Equal("old", File.ReadAllText(folder.PathOf("out.wav")));
        Assert.Equal(2, Directory.GetFiles(folder.Root).Length);
    }

    private ProgramResult Shell(string script)
    {
        Skip.IfNot(OperatingSystem.IsLinux());
        string withTool = $"twiddle() {{ dotnet \"$0\" \"$@\"; }}; {script}";
        return ExternalProgram.Run("bash", ["-o", "pipefail", "-c", withTool, Tool.AssemblyPath], folder: folder.Root);
    }
}
