using System.Runtime.InteropServices;

namespace Twiddle.Native;

/// <summary>
/// The functions of include/fftw3.h in one precision. The build makes those of the other from this text. Those that
/// execute a plan on two arrays are in Host/execute.c.
/// </summary>
internal static unsafe class DoubleExports
{
    private static Settings Settings => Settings.Double;

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft_1d")]
    public static nint Complex1(int n0, nint input, nint output, int sign, uint flags) =>
        Complex(new(input, output), sign, flags).Basic([n0]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft_2d")]
    public static nint Complex2(int n0, int n1, nint input, nint output, int sign, uint flags) =>
        Complex(new(input, output), sign, flags).Basic([n0, n1]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft_3d")]
    public static nint Complex3(int n0, int n1, int n2, nint input, nint output, int sign, uint flags) =>
        Complex(new(input, output), sign, flags).Basic([n0, n1, n2]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft")]
    public static nint ComplexBasic(int rank, nint n, nint input, nint output, int sign, uint flags) =>
        Complex(new(input, output), sign, flags).Basic(rank, n);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_many_dft")]
    public static nint ComplexAdvanced(
        int rank, nint n, int howmany, nint input, nint inembed, int istride, int idist, nint output, nint onembed,
        int ostride, int odist, int sign, uint flags) =>
        Complex(new(input, output), sign, flags)
            .Advanced(rank, n, howmany, new(inembed, istride, idist), new(onembed, ostride, odist));

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru_dft")]
    public static nint ComplexGuru(
        int rank, nint dims, int batchRank, nint batch, nint input, nint output, int sign, uint flags) =>
        Complex(new(input, output), sign, flags).Guru(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru_split_dft")]
    public static nint ComplexSplitGuru(
        int rank, nint dims, int batchRank, nint batch, nint ri, nint ii, nint ro, nint io, uint flags) =>
        Split(Family.Forward, new(ri, ro, ii, io), flags).Guru(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru64_dft")]
    public static nint ComplexGuru64(
        int rank, nint dims, int batchRank, nint batch, nint input, nint output, int sign, uint flags) =>
        Complex(new(input, output), sign, flags).Guru64(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru64_split_dft")]
    public static nint ComplexSplitGuru64(
        int rank, nint dims, int batchRank, nint batch, nint ri, nint ii, nint ro, nint io, uint flags) =>
        Split(Family.Forward, new(ri, ro, ii, io), flags).Guru64(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft_r2c_1d")]
    public static nint RealToComplex1(int n0, nint input, nint output, uint flags) =>
        RealToComplex(new(input, output), flags).Basic([n0]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft_r2c_2d")]
    public static nint RealToComplex2(int n0, int n1, nint input, nint output, uint flags) =>
        RealToComplex(new(input, output), flags).Basic([n0, n1]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft_r2c_3d")]
    public static nint RealToComplex3(int n0, int n1, int n2, nint input, nint output, uint flags) =>
        RealToComplex(new(input, output), flags).Basic([n0, n1, n2]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft_r2c")]
    public static nint RealToComplexBasic(int rank, nint n, nint input, nint output, uint flags) =>
        RealToComplex(new(input, output), flags).Basic(rank, n);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_many_dft_r2c")]
    public static nint RealToComplexAdvanced(
        int rank, nint n, int howmany, nint input, nint inembed, int istride, int idist, nint output, nint onembed,
        int ostride, int odist, uint flags) =>
        RealToComplex(new(input, output), flags)
            .Advanced(rank, n, howmany, new(inembed, istride, idist), new(onembed, ostride, odist));

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru_dft_r2c")]
    public static nint RealToComplexGuru(
        int rank, nint dims, int batchRank, nint batch, nint input, nint output, uint flags) =>
        RealToComplex(new(input, output), flags).Guru(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru_split_dft_r2c")]
    public static nint RealToComplexSplitGuru(
        int rank, nint dims, int batchRank, nint batch, nint input, nint ro, nint io, uint flags) =>
        Split(Family.RealToComplex, new(input, ro, OutputImaginary: io), flags).Guru(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru64_dft_r2c")]
    public static nint RealToComplexGuru64(
        int rank, nint dims, int batchRank, nint batch, nint input, nint output, uint flags) =>
        RealToComplex(new(input, output), flags).Guru64(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru64_split_dft_r2c")]
    public static nint RealToComplexSplitGuru64(
        int rank, nint dims, int batchRank, nint batch, nint input, nint ro, nint io, uint flags) =>
        Split(Family.RealToComplex, new(input, ro, OutputImaginary: io), flags).Guru64(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft_c2r_1d")]
    public static nint ComplexToReal1(int n0, nint input, nint output, uint flags) =>
        ComplexToReal(new(input, output), flags).Basic([n0]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft_c2r_2d")]
    public static nint ComplexToReal2(int n0, int n1, nint input, nint output, uint flags) =>
        ComplexToReal(new(input, output), flags).Basic([n0, n1]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft_c2r_3d")]
    public static nint ComplexToReal3(int n0, int n1, int n2, nint input, nint output, uint flags) =>
        ComplexToReal(new(input, output), flags).Basic([n0, n1, n2]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_dft_c2r")]
    public static nint ComplexToRealBasic(int rank, nint n, nint input, nint output, uint flags) =>
        ComplexToReal(new(input, output), flags).Basic(rank, n);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_many_dft_c2r")]
    public static nint ComplexToRealAdvanced(
        int rank, nint n, int howmany, nint input, nint inembed, int istride, int idist, nint output, nint onembed,
        int ostride, int odist, uint flags) =>
        ComplexToReal(new(input, output), flags)
            .Advanced(rank, n, howmany, new(inembed, istride, idist), new(onembed, ostride, odist));

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru_dft_c2r")]
    public static nint ComplexToRealGuru(
        int rank, nint dims, int batchRank, nint batch, nint input, nint output, uint flags) =>
        ComplexToReal(new(input, output), flags).Guru(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru_split_dft_c2r")]
    public static nint ComplexToRealSplitGuru(
        int rank, nint dims, int batchRank, nint batch, nint ri, nint ii, nint output, uint flags) =>
        Split(Family.ComplexToReal, new(ri, output, ii), flags).Guru(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru64_dft_c2r")]
    public static nint ComplexToRealGuru64(
        int rank, nint dims, int batchRank, nint batch, nint input, nint output, uint flags) =>
        ComplexToReal(new(input, output), flags).Guru64(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru64_split_dft_c2r")]
    public static nint ComplexToRealSplitGuru64(
        int rank, nint dims, int batchRank, nint batch, nint ri, nint ii, nint output, uint flags) =>
        Split(Family.ComplexToReal, new(ri, output, ii), flags).Guru64(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_r2r_1d")]
    public static nint RealToReal1(int n0, nint input, nint output, int kind0, uint flags) =>
        RealToReal(new(input, output), kinds: 0, flags).Basic([n0], [kind0]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_r2r_2d")]
    public static nint RealToReal2(int n0, int n1, nint input, nint output, int kind0, int kind1, uint flags) =>
        RealToReal(new(input, output), kinds: 0, flags).Basic([n0, n1], [kind0, kind1]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_r2r_3d")]
    public static nint RealToReal3(
        int n0, int n1, int n2, nint input, nint output, int kind0, int kind1, int kind2, uint flags) =>
        RealToReal(new(input, output), kinds: 0, flags).Basic([n0, n1, n2], [kind0, kind1, kind2]);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_r2r")]
    public static nint RealToRealBasic(int rank, nint n, nint input, nint output, nint kinds, uint flags) =>
        RealToReal(new(input, output), kinds, flags).Basic(rank, n);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_many_r2r")]
    public static nint RealToRealAdvanced(
        int rank, nint n, int howmany, nint input, nint inembed, int istride, int idist, nint output, nint onembed,
        int ostride, int odist, nint kinds, uint flags) =>
        RealToReal(new(input, output), kinds, flags)
            .Advanced(rank, n, howmany, new(inembed, istride, idist), new(onembed, ostride, odist));

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru_r2r")]
    public static nint RealToRealGuru(
        int rank, nint dims, int batchRank, nint batch, nint input, nint output, nint kinds, uint flags) =>
        RealToReal(new(input, output), kinds, flags).Guru(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_guru64_r2r")]
    public static nint RealToRealGuru64(
        int rank, nint dims, int batchRank, nint batch, nint input, nint output, nint kinds, uint flags) =>
        RealToReal(new(input, output), kinds, flags).Guru64(rank, dims, batchRank, batch);

    [UnmanagedCallersOnly(EntryPoint = "fftw_execute_split_dft")]
    public static void ExecuteSplit(nint plan, nint ri, nint ii, nint ro, nint io) =>
        Handle.ExecuteSplit(plan, new(ri, ro, ii, io));

    [UnmanagedCallersOnly(EntryPoint = "fftw_execute_split_dft_r2c")]
    public static void ExecuteSplitRealToComplex(nint plan, nint input, nint ro, nint io) =>
        Handle.ExecuteSplit(plan, new(input, ro, OutputImaginary: io));

    [UnmanagedCallersOnly(EntryPoint = "fftw_execute_split_dft_c2r")]
    public static void ExecuteSplitComplexToReal(nint plan, nint ri, nint ii, nint output) =>
        Handle.ExecuteSplit(plan, new(ri, output, ii));

    [UnmanagedCallersOnly(EntryPoint = "fftw_destroy_plan")]
    public static void DestroyPlan(nint plan) => Handle.Destroy(plan);

    [UnmanagedCallersOnly(EntryPoint = "fftw_cleanup")]
    public static void CleanUp() => Boundary.Try(() => Settings.CleanUp());

    [UnmanagedCallersOnly(EntryPoint = "fftw_set_timelimit")]
    public static void SetTimeLimit(double seconds) => Settings.LimitInSeconds = seconds;

    [UnmanagedCallersOnly(EntryPoint = "fftw_cost")]
    public static double Cost(nint plan) => Reports.Cost(plan);

    [UnmanagedCallersOnly(EntryPoint = "fftw_estimate_cost")]
    public static double EstimateCost(nint plan) => Reports.Cost(plan);

    [UnmanagedCallersOnly(EntryPoint = "fftw_flops")]
    public static void CountOperations(nint plan, double* add, double* mul, double* fma) =>
        (*add, *mul, *fma) = Reports.Operations(plan);

    [UnmanagedCallersOnly(EntryPoint = "fftw_print_plan")]
    public static void PrintPlan(nint plan) => Boundary.Try(() => LibC.Write(Reports.Text(plan), LibC.StandardOutput));

    [UnmanagedCallersOnly(EntryPoint = "fftw_fprint_plan")]
    public static void PrintPlanToFile(nint plan, nint file) =>
        Boundary.Try(() => LibC.Write(Reports.Text(plan), file));

    [UnmanagedCallersOnly(EntryPoint = "fftw_sprint_plan")]
    public static nint PrintPlanToString(nint plan) => Boundary.OrZero(() => LibC.Duplicate(Reports.Text(plan)));

    [UnmanagedCallersOnly(EntryPoint = "fftw_malloc")]
    public static nint Allocate(nuint bytes) => LibC.Allocate(bytes, elementBytes: 1);

    [UnmanagedCallersOnly(EntryPoint = "fftw_alloc_real")]
    public static nint AllocateReal(nuint count) => LibC.Allocate(count, sizeof(Double));

    [UnmanagedCallersOnly(EntryPoint = "fftw_alloc_complex")]
    public static nint AllocateComplex(nuint count) => LibC.Allocate(count, 2 * sizeof(Double));

    [UnmanagedCallersOnly(EntryPoint = "fftw_free")]
    public static void Free(void* memory) => NativeMemory.Free(memory);

    /// <summary>Every plan takes arrays of any alignment, so all are alike.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fftw_alignment_of")]
    public static int AlignmentOf(nint array) => 0;

    [UnmanagedCallersOnly(EntryPoint = "fftw_init_threads")]
    public static int InitializeThreads() => 1;

    [UnmanagedCallersOnly(EntryPoint = "fftw_plan_with_nthreads")]
    public static void SetThreads(int threads) => Settings.Threads = threads;

    [UnmanagedCallersOnly(EntryPoint = "fftw_planner_nthreads")]
    public static int GetThreads() => Settings.Threads;

    [UnmanagedCallersOnly(EntryPoint = "fftw_cleanup_threads")]
    public static void CleanUpThreads() => Boundary.Try(() => Settings.CleanUp());

    [UnmanagedCallersOnly(EntryPoint = "fftw_make_planner_thread_safe")]
    public static void MakePlannerThreadSafe()
    {
        // It always is.
    }

    [UnmanagedCallersOnly(EntryPoint = "fftw_threads_set_callback")]
    public static void SetThreadsCallback(nint parallelLoop, nint data)
    {
        // Plans keep to the library's own threads.
    }

    [UnmanagedCallersOnly(EntryPoint = "fftw_export_wisdom_to_filename")]
    public static int ExportToPath(nint path) => Boundary.Try(() => WisdomText.ExportToPath(Settings.Wisdom, path));

    [UnmanagedCallersOnly(EntryPoint = "fftw_export_wisdom_to_file")]
    public static void ExportToFile(nint file) => Boundary.Try(() => LibC.Write(WisdomText.Of(Settings.Wisdom), file));

    [UnmanagedCallersOnly(EntryPoint = "fftw_export_wisdom_to_string")]
    public static nint ExportToString() => Boundary.OrZero(() => LibC.Duplicate(WisdomText.Of(Settings.Wisdom)));

    [UnmanagedCallersOnly(EntryPoint = "fftw_export_wisdom")]
    public static void Export(nint write, nint data) =>
        Boundary.Try(() => WisdomText.Export(Settings.Wisdom, write, data));

    /// <summary>What the system has is FFTW's own.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fftw_import_system_wisdom")]
    public static int ImportFromSystem() => 0;

    [UnmanagedCallersOnly(EntryPoint = "fftw_import_wisdom_from_filename")]
    public static int ImportFromPath(nint path) =>
        Boundary.Try(() => LibC.WithFile(path, "r", file => WisdomText.ImportFromFile(Settings.Wisdom, file)));

    [UnmanagedCallersOnly(EntryPoint = "fftw_import_wisdom_from_file")]
    public static int ImportFromFile(nint file) => Boundary.Try(() => WisdomText.ImportFromFile(Settings.Wisdom, file));

    [UnmanagedCallersOnly(EntryPoint = "fftw_import_wisdom_from_string")]
    public static int ImportFromString(nint text) =>
        Boundary.Try(() => WisdomText.ImportFromString(Settings.Wisdom, text));

    [UnmanagedCallersOnly(EntryPoint = "fftw_import_wisdom")]
    public static int Import(nint read, nint data) =>
        Boundary.Try(() => WisdomText.Import(Settings.Wisdom, read, data));

    [UnmanagedCallersOnly(EntryPoint = "fftw_forget_wisdom")]
    public static void ForgetWisdom() => Boundary.Try(() => Settings.ForgetWisdom());

    private static PlannerCall Call(Family family, Arrays arrays, uint flags) =>
        new(Settings, family, arrays, (PlannerFlags)flags);

    private static PlannerCall Complex(Arrays arrays, int sign, uint flags) =>
        Call(Family.Forward, arrays, flags) with { Sign = sign };

    private static PlannerCall RealToComplex(Arrays arrays, uint flags) => Call(Family.RealToComplex, arrays, flags);

    private static PlannerCall ComplexToReal(Arrays arrays, uint flags) => Call(Family.ComplexToReal, arrays, flags);

    private static PlannerCall RealToReal(Arrays arrays, nint kinds, uint flags) =>
        Call(Family.RealToReal, arrays, flags) with { Kinds = kinds };

    private static PlannerCall Split(Family family, Arrays arrays, uint flags) =>
        Call(family, arrays, flags) with { IsSplit = true };
}
