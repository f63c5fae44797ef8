using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Backends.Interpreted;
using Twiddle.Backends.Net;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Lowering;
using Twiddle.Runtime;

namespace Twiddle.Planning;

/// <summary>The pipeline from end to end: formula, stages, low-level form, executable.</summary>
internal static class Compiler
{
    /// <summary>The low-level form of any formula. The planner breaks down the transforms that are too large for a kernel.</summary>
    public static Routine Generate(Formula formula, Target target, DataLayout input, DataLayout output, bool fillsTables = true)
    {
        var spectra = new Dictionary<Spectrum, Complex[]>();
        Complex[] Entries(Spectrum spectrum) => spectra.TryGetValue(spectrum, out var known) ? known : spectra[spectrum] = Evaluate(spectrum);
        return RoutineBuilder.Build(Lowerer.Lower(new Planner(target).Complete(formula), target, input, output), target, Entries, fillsTables);
    }

    public static Executable Compile(Formula formula, Target target, DataLayout input, DataLayout output) => Load(Generate(formula, target, input, output));

    public static Executable Load(Routine routine) => new(routine, RuntimeFeature.IsDynamicCodeCompiled ? IlBackend.Compile(routine) : Interpreter.Load(routine));

    /// <summary>A filter's entries come from the same compiler, in double whatever the precision that they are for.</summary>
    private static unsafe Complex[] Evaluate(Spectrum spectrum)
    {
        var entries = new Complex[spectrum.Rows];
        for (int i = 0; i < entries.Length; i++)
            entries[i] = spectrum.TapAt(i);
        var transform = Compile(F(entries.Length), Target.Of<double>(), DataLayout.Complex, DataLayout.Complex);
        fixed (Complex* data = entries)
            transform.Run((byte*)data, (byte*)data, (long)entries.Length * sizeof(Complex));
        for (int i = 0; i < entries.Length; i++)
            entries[i] = spectrum.Refine(i, entries[i]) / entries.Length;
        return entries;
    }
}
