using System.Runtime.InteropServices;
using static Twiddle.Testing.Launcher;

namespace Twiddle.Mpi.Tests;

/// <summary>Hosts, launchers and libraries other than the usual ones.</summary>
public sealed class SurroundingsTests : IDisposable
{
    /// <summary>
    /// A C program that starts MPI and then runs a .NET program in its own process, with the handle as the last
    /// argument.
    /// </summary>
    private const string Host = """
        #include <dlfcn.h>
        #include <mpi.h>
        #include <stdio.h>
        int main(int count, char **words)
        {
            char handle[32];
            void *context, *fxr = dlopen(words[1], RTLD_NOW);
            int (*open)(int, const char **, void *, void **) = dlsym(fxr, "hostfxr_initialize_for_dotnet_command_line");
            int (*run)(void *) = dlsym(fxr, "hostfxr_run_app");
            MPI_Init(&count, &words);
            sprintf(handle, "%ld", (long)MPI_COMM_WORLD);
            int status = open(3, (const char *[]){ words[2], "adopt", handle }, NULL, &context) || run(context);
            MPI_Finalize();
            return status;
        }
        """;

    /// <summary>
    /// Stands before MPICH. It grants the thread level LEVEL, and ends the process where the standard's rules are
    /// broken.
    /// </summary>
    private const string StrictLibrary = """
        #include <mpi.h>
        #include <stdlib.h>
        static _Thread_local int is_main;
        int MPI_Init_thread(int *count, char ***words, int asked, int *granted)
        {
            int code = PMPI_Init_thread(count, words, asked, granted);
            is_main = 1;
            *granted = LEVEL;
            return code;
        }
        int MPI_Test(MPI_Request *request, int *is_done, MPI_Status *status)
        {
            if (!is_main && LEVEL < MPI_THREAD_SERIALIZED) abort();
            return PMPI_Test(request, is_done, status);
        }
        int MPI_Finalize(void)
        {
            if (!is_main) abort();
            return PMPI_Finalize();
        }
        """;

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void AHostWithItsOwnCopiesOfTheHandlesIsServed()
    {
        string host = Build(OpenMpi, "host", Host, "-fno-pic", "-no-pie", "-ldl");
        string resolvers = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../host/fxr");
        string[] installed = Directory.GetFiles(resolvers, "libhostfxr.so", SearchOption.AllDirectories);
        string resolver = Path.GetFullPath(installed.Max());
        var result = Run(OpenMpi, 2, [host, resolver, Checks[1]], environment: new() { ["UCX_MEM_EVENTS"] = "no" });
        Assert.Contains("passed: adopted", result.Checked());
    }

    [SkippableTheory]
    [InlineData("MPI_THREAD_FUNNELED")]
    [InlineData("MPI_THREAD_SERIALIZED")]
    public void TheThreadRulesAreKept(string level)
    {
        string library = Build(Mpich, "libstrict.so", StrictLibrary, "-shared", "-fPIC", $"-DLEVEL={level}");
        var result = Run(Mpich, 2, [.. Checks, "threads"], environment: new() { ["TWIDDLE_MPI_LIBRARY"] = library });
        Assert.Contains("passed: threads", result.Checked());
    }

    [SkippableTheory]
    [InlineData("libmpi_abi.so.0", "")]
    [InlineData("libmpi.so", "int MPI_Abi_get_version(int *major, int *minor) { *major = 1; return *minor = 0; }")]
    public void TheStandardAbiIsRefused(string name, string more)
    {
        const string Version = """
            #include <string.h>
            int MPI_Get_library_version(char *text, int *length) { strcpy(text, "MPICH Version: 4.3"); return 0; }

            """;
        string library = Build(Mpich, name, Version + more, "-shared", "-fPIC");
        var result =
            ExternalProgram.Run(Checks[0], [Checks[1], "fail", "never"], new() { ["TWIDDLE_MPI_LIBRARY"] = library });
        Assert.Contains("standard ABI", result.Error);
    }

    [SkippableFact]
    public void HydrasPortFindsMpich() =>
        Assert.Contains("passed: busy start", Run(Mpich, 2, [.. Checks, "busy"], more: ["-pmi-port"]).Checked());

    [Theory]
    [InlineData("OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=1 PMIX_RANK=0 SLURM_STEP_NUM_TASKS=4", false, 1)]
    [InlineData("PMI_ID=0 MPI_LOCALNRANKS=2", true, 2)]
    [InlineData("PMI_ID=3 MPI_LOCALNRANKS=1", true, 4)]
    [InlineData("PMIX_RANK=0 SLURM_STEP_NUM_TASKS=4", false, 4)]
    [InlineData("PMIX_RANK=2", false, 3)]
    [InlineData("SLURM_STEP_NUM_TASKS=4", false, 4)]
    [InlineData("PALS_RANKID=1 PMIX_RANK=1", true, 2)]
    [InlineData("SLURM_NTASKS=4 SLURM_PROCID=0", false, 1)]
    public void ALauncherIsKnownByItsVariables(string variables, bool prefersMpich, int ranks)
    {
        var values = variables.Split(' ')
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        var launcher = Binding.Launcher.Find(values.GetValueOrDefault);
        Assert.Equal((prefersMpich, ranks), (launcher?.PrefersMpich ?? false, launcher?.Ranks ?? 1));
    }

    private string Build(string family, string name, string source, params string[] options)
    {
        bool canCompile = ExternalProgram.IsInstalled($"mpicc.{family}") && ExternalProgram.IsInstalled("gcc");
        ExternalProgram.Require(canCompile, $"gcc and lib{family}-dev");
        File.WriteAllText(folder.PathOf("source.c"), source);
        ExternalProgram.Run($"mpicc.{family}", ["-o", name, "source.c", .. options], folder: folder.Root).Checked();
        return folder.PathOf(name);
    }
}
