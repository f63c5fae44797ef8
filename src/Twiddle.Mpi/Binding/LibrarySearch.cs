using System.Runtime.InteropServices;

namespace Twiddle.Mpi.Binding;

/// <summary>Finds the MPI library: the one that the user names, the one that the process already has, or the launcher's.</summary>
internal static partial class LibrarySearch
{
    public const string Variable = "TWIDDLE_MPI_LIBRARY";

    private const int BindLazily = 1, OnlyIfLoaded = 4;

    private static readonly string[] OpenMpiNames = ["libmpi.so.40"], MpichNames = ["libmpich.so.12", "libmpi.so.12", "libmpi_cray.so.12"];

    /// <summary>How many ranks the launcher says that it started; 1 with no launcher.</summary>
    public static int LaunchedRanks => Number("OMPI_COMM_WORLD_SIZE") ?? Number("PMI_SIZE") ?? 1;

    public static nint Load()
    {
        if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess || !BitConverter.IsLittleEndian)
            throw new PlatformNotSupportedException("Transforms on MPI need 64-bit, little-endian Linux.");

        // UCX, which both families may load, would take over the signals by which .NET throws exceptions such as NullReferenceException.
        _ = SetVariable("UCX_ERROR_SIGNALS", "", overwrite: 0);

        // It would also patch the code of mmap as it loads, which crashes any thread that is calling it, as the JIT's and the collector's do.
        _ = SetVariable("UCX_MEM_EVENTS", "no", overwrite: 0);
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named)
            return LoadFirst([named]);
        string[] names = Number("PMI_SIZE") is null ? [.. OpenMpiNames, .. MpichNames] : [.. MpichNames, .. OpenMpiNames];
        return LoadFirst([.. names.OrderByDescending(IsLoaded)]);
    }

    private static nint LoadFirst(string[] names)
    {
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library))
                return library;
        }
        throw new DllNotFoundException(
            $"No MPI library could be loaded (tried {string.Join(", ", names)}). Install Open MPI or MPICH: on Debian or Ubuntu, "
            + $"'apt install openmpi-bin' or 'apt install mpich'. For a library in another place, set {Variable} to its path.");
    }

    private static unsafe bool IsLoaded(string name)
    {
        // The C library that exports dlopen differs from system to system, but the runtime has loaded it.
        var open = (delegate* unmanaged<byte*, int, nint>)NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "dlopen");
        fixed (byte* text = System.Text.Encoding.UTF8.GetBytes(name + '\0'))
            return open(text, BindLazily | OnlyIfLoaded) != 0;
    }

    private static int? Number(string variable) => int.TryParse(Environment.GetEnvironmentVariable(variable), out int number) ? number : null;

    // Environment.SetEnvironmentVariable changes only the runtime's own copy.
    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);
}
