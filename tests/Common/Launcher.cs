namespace Twiddle.Testing;

/// <summary>
/// Starts jobs under Debian's two MPI libraries, on this machine alone: shared memory for data, loopback for the
/// launcher.
/// </summary>
internal static class Launcher
{
    public const string OpenMpi = "openmpi", Mpich = "mpich";

    public static string[] Checks => ["dotnet", Path.Combine(AppContext.BaseDirectory, "Twiddle.Mpi.Job.dll")];

    public static string[] Tool => ["dotnet", Path.Combine(AppContext.BaseDirectory, "Twiddle.Cli.dll")];

    public static string LibraryOf(string family) => family == OpenMpi ? "libmpi.so.40" : "libmpich.so.12";

    public static ProgramResult Run(
        string family, int ranks, string[] command, string? folder =
            null, Dictionary<string, string>? environment = null, string[]? more = null)
    {
        ExternalProgram.Require(ExternalProgram.IsInstalled($"mpiexec.{family}"), family);
        string options = family == OpenMpi
            ? "--allow-run-as-root --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader "
                + "--mca oob_tcp_if_include lo --mca odls_base_sigkill_timeout 0"
            : "-launcher fork -hosts 127.0.0.1 -iface lo -genv UCX_TLS self,sm";
        return ExternalProgram.Run(
            $"mpiexec.{family}",
            [.. options.Split(' '), .. more ?? [], "-n", $"{ranks}", .. command],
            environment,
            folder);
    }
}
