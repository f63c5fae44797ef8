using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twiddle.Reference;

/// <summary>
/// FFTW in one precision, loaded at run time from the folder in FFTW_DIR or else from the system. Only tests and
/// benchmarks use it.
/// </summary>
internal sealed unsafe class Fftw
{
    public const int Measure = 0, Estimate = 1 << 6;

    /// <summary>FFTW's numbers for some transforms from reals to reals.</summary>
    public const int Hartley = 2, CosineOne = 3, SineOne = 7;

    private const int CosineThree = 4, CosineTwo = 5;

    private static readonly Lock Planner = new();

    private readonly nint library;
    private readonly nint threadsLibrary;
    private readonly string prefix;

    private Fftw(nint library, nint threadsLibrary, string prefix)
    {
        (this.library, this.threadsLibrary, this.prefix) = (library, threadsLibrary, prefix);
        int StartThreads() =>
            ((delegate* unmanaged<int>)NativeLibrary.GetExport(threadsLibrary, $"{prefix}_init_threads"))();
        if (threadsLibrary != 0 && StartThreads() == 0)
            throw new InvalidOperationException("FFTW could not start its threads.");
    }

    public static Fftw? Double { get; } = Load("");

    public static Fftw? Single { get; } = Load("f");

    /// <summary>The version, with the vector extensions that it was built for.</summary>
    public string Build => Marshal.PtrToStringAnsi(Export("version"))!;

    public bool HasThreads => threadsLibrary != 0;

    public static Fftw? For(bool isSingle) => isSingle ? Single : Double;

    /// <summary>Plans a transform of a dense array along some axes. Measuring overwrites both arrays.</summary>
    /// <param name="kind">dft, dft_r2c, or r2r for a DCT-II.</param>
    /// <param name="shape">The shape of the forward transform's input.</param>
    /// <param name="axes">The axes to transform, in ascending order.</param>
    /// <param name="input">The input.</param>
    /// <param name="output">The output.</param>
    /// <param name="flags">The effort.</param>
    /// <param name="threads">The number of threads.</param>
    /// <param name="isInverse">Whether to plan the unscaled inverse. That of dft_r2c destroys its input.</param>
    /// <param name="realKind">For r2r, another transform than the DCT-II.</param>
    public FftwPlan Plan(
        string kind, int[] shape, int[] axes, void* input, void* output, int flags,
        int threads = 1, bool isInverse = false, int? realKind = null)
    {
        bool isReal = kind == "dft_r2c";
        var all = new Axis[shape.Length];
        for (int axis = shape.Length - 1, signal = 1, spectrum = 1; axis >= 0; axis--)
        {
            all[axis] = isInverse ? new(shape[axis], spectrum, signal) : new(shape[axis], signal, spectrum);
            signal *= shape[axis];
            spectrum *= isReal && axis == axes[^1] ? shape[axis] / 2 + 1 : shape[axis];
        }
        Axis[] along = [.. axes.Select(axis => all[axis])], batch = [.. all.Where((_, axis) => !axes.Contains(axis))];
        nint make = Export($"plan_guru_{(isReal && isInverse ? "dft_c2r" : kind)}");
        lock (Planner)
        {
            if (HasThreads)
            {
                nint setThreads = NativeLibrary.GetExport(threadsLibrary, $"{prefix}_plan_with_nthreads");
                ((delegate* unmanaged<int, void>)setThreads)(threads);
            }
            int kindOfEachAxis = realKind ?? (isInverse ? CosineThree : CosineTwo);
            fixed (Axis* a = along, b = batch)
            fixed (int* kinds = Enumerable.Repeat(kindOfEachAxis, axes.Length).ToArray())
            {
                nint signOrKinds = kind == "r2r" ? (nint)kinds : isInverse ? 1 : -1;
                nint plan = isReal
                    ? ((delegate* unmanaged<int, Axis*, int, Axis*, void*, void*, int, nint>)make)(
                        along.Length, a, batch.Length, b, input, output, flags)
                    : ((delegate* unmanaged<int, Axis*, int, Axis*, void*, void*, nint, int, nint>)make)(
                        along.Length, a, batch.Length, b, input, output, signOrKinds, flags);
                return plan != 0
                    ? new(plan, Export("execute"), () => Destroy(plan))
                    : throw new InvalidOperationException("FFTW could not plan.");
            }
        }
    }

    /// <summary>Makes the next plan start from nothing, so that its time to plan can be measured.</summary>
    public void ForgetWisdom() => ((delegate* unmanaged<void>)Export("forget_wisdom"))();

    public nint Export(string name) => NativeLibrary.GetExport(library, $"{prefix}_{name}");

    private static Fftw? Load(string precision)
    {
        string folder = Environment.GetEnvironmentVariable("FFTW_DIR") ?? "";
        string PathOf(string suffix) => Path.Combine(folder, $"libfftw3{precision}{suffix}.so.3");
        nint Open(string suffix) => NativeLibrary.TryLoad(PathOf(suffix), out nint handle) ? handle : 0;
        return Open("") is var library and not 0 ? new(library, Open("_threads"), $"fftw{precision}") : null;
    }

    private void Destroy(nint plan)
    {
        lock (Planner)
            ((delegate* unmanaged<nint, void>)Export("destroy_plan"))(plan);
    }

    private readonly record struct Axis(int Length, int InputStride, int OutputStride);
}

internal sealed unsafe class FftwPlan(nint plan, nint execute, Action destroy) : IDisposable
{
    /// <summary>Runs with no transition to native code, so that FFTW pays nothing for being called from .NET.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int times = 1)
    {
        for (int i = 0; i < times; i++)
            ((delegate* unmanaged[SuppressGCTransition]<nint, void>)execute)(plan);
    }

    public void Dispose() => destroy();
}
