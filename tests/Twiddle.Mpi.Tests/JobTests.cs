using static Twiddle.Testing.Launcher;

namespace Twiddle.Mpi.Tests;

/// <summary>Real jobs. What their ranks check is in Twiddle.Mpi.Job.</summary>
public class JobTests
{
    public static TheoryData<string> Families => [OpenMpi, Mpich];

    public static IEnumerable<object[]> Jobs =>
        from family in new[] { OpenMpi, Mpich }
        from ranks in Enumerable.Range(1, 4)
        select new object[] { family, ranks };

    [SkippableTheory]
    [MemberData(nameof(Jobs))]
    public void TransformsMatchOneProcessAndAllRanksGetTheSameErrors(string family, int ranks)
    {
        int seed = ranks + (family == Mpich ? 4 : 0);
        // Each job draws cases of its own.
        string output = Run(family, ranks, [.. Checks, "transforms", $"{seed}", "16"]).Checked();
        string library = family == Mpich ? "MPICH" : "Open MPI";
        Assert.Contains($"passed: transforms\npassed: errors\n{ranks} ranks on {library}", output);
    }

    [SkippableFact]
    public void MemoryIsBoundedAndLongMessagesAreSplit() =>
        Assert.Contains("passed: memory\npassed: long message", Run(OpenMpi, 2, [.. Checks, "large"]).Checked());

    [SkippableTheory]
    [MemberData(nameof(Families))]
    public void AHostsCommunicatorIsAdopted(string family)
    {
        string[] command = [.. Checks, "host", LibraryOf(family)];
        var result = Run(family, 3, command, environment: new() { ["UCX_MEM_EVENTS"] = "no" });
        Assert.Contains("passed: host", result.Checked());
    }

    [SkippableTheory]
    [MemberData(nameof(Families))]
    public void MpiStartsWhileAnotherThreadMapsMemory(string family) =>
        Assert.Contains("passed: busy start", Run(family, 2, [.. Checks, "busy"]).Checked());

    [SkippableTheory]
    [InlineData(OpenMpi, "unhandled", "The mesh is torn.")]
    [InlineData(Mpich, "unhandled", "The mesh is torn.")]
    [InlineData(OpenMpi, "handled", "Rank 1 has left early.")]
    [InlineData(Mpich, "handled", "The disk is full.")]
    [InlineData(OpenMpi, "exit", "rank 1 ends the job")]
    [InlineData(Mpich, "exit", "rank 1 ends the job")]
    [InlineData(OpenMpi, "killed", "signal 9")]
    [InlineData(Mpich, "killed", "signal 9")]
    [InlineData(OpenMpi, "exchange", "rank 1 ends the job: A transform failed")]
    [InlineData(Mpich, "exchange", "rank 1 ends the job: A transform failed")]
    public void AFailureOnOneRankEndsTheJobWithAMessage(string family, string way, string message)
    {
        using var folder = new TemporaryFolder();
        var result = Run(family, 2, [.. Checks, "fail", way], folder.Root);
        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains(message, result.Output + result.Error);
        Assert.DoesNotContain("finished", result.Output);
    }

    [SkippableFact]
    public void AnotherLaunchersLibraryIsRefused()
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled("mpiexec.mpich"), Mpich);
        Dictionary<string, string> ofMpich =
            new() { ["TWIDDLE_MPI_LIBRARY"] = LibraryOf(Mpich), ["UCX_TLS"] = "self,sm" };
        var result = Run(OpenMpi, 2, [.. Checks, "fail", "never"], environment: ofMpich);
        Assert.Contains("The launcher started 2 ranks, but MPICH", result.Error);
        Assert.DoesNotContain("finished", result.Output);
    }

    [SkippableTheory]
    [InlineData("libabsent.so", "apt install openmpi-bin")]
    [InlineData("libm.so.6", "not an MPI library")]
    public void WithNoMpiTheErrorSaysWhatToDo(string library, string message)
    {
        ExternalProgram.Require(OperatingSystem.IsLinux(), "Linux");
        string[] arguments = [Tool[1], "fft", "in.npy", "-o", "out.npy", "--mpi"];
        var result = ExternalProgram.Run(Tool[0], arguments, new() { ["TWIDDLE_MPI_LIBRARY"] = library });
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error);
    }
}
