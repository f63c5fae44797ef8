using System.Numerics;
using System.Runtime.InteropServices;

namespace Twiddle.Mpi.Bench;

/// <summary>FFTW's MPI transform of a cube, on all the ranks. Debian builds it for Open MPI.</summary>
internal static unsafe partial class FftwMpi
{
    private const string Library = "libfftw3_mpi.so.3";
    private const int Forward = -1;
    private const uint Measure = 0, TransposedOutput = 1u << 30;

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    private static nint World => NativeLibrary.GetExport(NativeLibrary.Load(Library), "ompi_mpi_comm_world");

    /// <summary>Plans with FFTW_MEASURE, which writes over both arrays.</summary>
    public static Action Plan(int n, Complex* input, Complex* output, bool isTransposed)
    {
        nint plan = PlanCube(n, n, n, input, output, World, Forward, Measure | (isTransposed ? TransposedOutput : 0));
        return plan == 0 ? throw new InvalidOperationException("FFTW made no plan.") : () => Execute(plan);
    }

    /// <summary>The elements that each of this rank's arrays needs.</summary>
    public static long Room(int n)
    {
        Start();
        return LocalSize(n, n, n, World, out _, out _);
    }

    [LibraryImport(Library, EntryPoint = "fftw_mpi_init")]
    private static partial void Start();

    [LibraryImport(Library, EntryPoint = "fftw_mpi_local_size_3d")]
    private static partial nint LocalSize(
        nint n0, nint n1, nint n2, nint communicator, out nint planes, out nint firstPlane);

    [LibraryImport(Library, EntryPoint = "fftw_mpi_plan_dft_3d")]
    private static partial nint PlanCube(
        nint n0, nint n1, nint n2, Complex* input, Complex* output, nint communicator, int sign, uint flags);

    [LibraryImport(Library, EntryPoint = "fftw_execute")]
    private static partial void Execute(nint plan);
}
