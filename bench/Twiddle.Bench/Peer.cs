using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Twiddle.Bench;

/// <summary>
/// Another native library, loaded at run time. Like FFTW it is called with no transition, so it pays nothing for being
/// called from .NET. Its plans last until the process ends.
/// </summary>
internal abstract unsafe class Peer(string name, nint library)
{
    /// <summary>MKL from MKL_DIR, conda's environment or the system, and KFR's C interface from KFR_DIR.</summary>
    public static Peer[] Installed { get; } = [.. Find()];

    public string Name => name;

    /// <summary>Makes some calls of a forward transform along one axis, complex or real, out of place.</summary>
    public abstract Action<int> Caller(Case shape, bool isSingle, nint input, nint output);

    private nint Export(string symbol) => NativeLibrary.GetExport(library, symbol);

    private static IEnumerable<Peer> Find()
    {
        string inConda = $"{Environment.GetEnvironmentVariable("CONDA_PREFIX")}/lib/{Mkl.File}";
        string? named = Environment.GetEnvironmentVariable("MKL_DIR");
        if (named is not null)
            yield return new Mkl(NativeLibrary.Load(Path.Combine(named, Mkl.File)));
        else if (NativeLibrary.TryLoad(inConda, out nint mkl) || NativeLibrary.TryLoad(Mkl.File, out mkl))
            yield return new Mkl(mkl);
        if (Environment.GetEnvironmentVariable("KFR_DIR") is { } kfr)
            yield return new Kfr(NativeLibrary.Load(Path.Combine(kfr, "libkfr_capi.so")));
    }

    private sealed class Mkl(nint library) : Peer("MKL", library)
    {
        public const string File = "libmkl_rt.so";

        private const int Sequential = 1, Complex = 32, Real = 33;
        private const int SpectrumStorage = 10, AsComplex = 39, Placement = 11, OutOfPlace = 44;

        public override Action<int> Caller(Case shape, bool isSingle, nint input, nint output)
        {
            ((delegate* unmanaged<int, int>)Export("MKL_Set_Threading_Layer"))(Sequential);
            var create = (delegate* unmanaged<nint*, int, long, long>)Export(
                $"DftiCreateDescriptor_{(isSingle ? 's' : 'd')}_1d");
            var set = (delegate* unmanaged<nint, int, int, long>)Export("DftiSetValue");
            nint made;
            Check(create(&made, shape.IsReal ? Real : Complex, shape.Points));
            nint plan = made, compute = Export("DftiComputeForward");
            Check(set(plan, Placement, OutOfPlace));
            Check(set(plan, SpectrumStorage, AsComplex));
            Check(((delegate* unmanaged<nint, long>)Export("DftiCommitDescriptor"))(plan));
            return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (int times) =>
            {
                for (int i = 0; i < times; i++)
                    ((delegate* unmanaged[SuppressGCTransition]<nint, nint, nint, long>)compute)(plan, input, output);
            };
        }

        private static void Check(long status)
        {
            if (status != 0)
                throw new InvalidOperationException($"MKL could not plan: status {status}.");
        }
    }

    private sealed class Kfr(nint library) : Peer("KFR", library)
    {
        /// <summary>The layout of a real signal's spectrum that the others have too.</summary>
        private const int HalfAndOneBins = 1;

        public override Action<int> Caller(Case shape, bool isSingle, nint input, nint output)
        {
            nint Function(string verb) =>
                Export($"kfr_dft_{(shape.IsReal ? "real_" : "")}{verb}_f{(isSingle ? 32 : 64)}");
            nint plan = ((delegate* unmanaged<nint, int, nint>)Function("create_plan"))(shape.Points, HalfAndOneBins);
            nuint scratchBytes = ((delegate* unmanaged<nint, nuint>)Function("get_temp_size"))(plan);
            nint scratch = (nint)NativeMemory.AlignedAlloc(scratchBytes, alignment: 64), execute = Function("execute");
            return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (int times) =>
            {
                var run = (delegate* unmanaged[SuppressGCTransition]<nint, nint, nint, nint, void>)execute;
                for (int i = 0; i < times; i++)
                    run(plan, output, input, scratch);
            };
        }
    }
}
