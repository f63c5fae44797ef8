using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Backends.Interpreted;
using Twiddle.Backends.Net;
using Twiddle.Backends.X86;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Lowering;
using Twiddle.Shipped;
using Twiddle.Rules;
using Twiddle.Runtime;

namespace Twiddle.Planning;

/// <summary>The pipeline from end to end: formula, stages, low-level form, executable.</summary>
internal static class Compiler
{
    /// <summary>A DFT that runs once does not repay compiling, up to this length.</summary>
    private const int LongestRunOnce = 1 << 18;

    /// <summary>
    /// The low-level form of any formula. The planner breaks down the transforms that are too large for a kernel.
    /// </summary>
    public static Routine Generate(
        Formula formula, Target target, DataLayout input, DataLayout output, bool fillsTables = true)
    {
        var lowered = Lowerer.Lower(new Planner(target).Complete(formula), target, input, output);
        return RoutineBuilder.Build(lowered, target, Spectra(isShipped: false), fillsTables);
    }

    public static Executable Compile(Formula formula, Target target, DataLayout input, DataLayout output) =>
        KeptCode.StartsShipped(target, isOneOff: false)
            ? PlanShipped(formula, target, input, output)
            : Load(Generate(formula, target, input, output));

    /// <summary>A routine by the best back end that this process has for it.</summary>
    public static Executable Load(Routine routine) =>
        MachineCode.Load(routine) is { } code ? new(routine, code)
        : RuntimeFeature.IsDynamicCodeCompiled ? new(routine, IlBackend.Compile(routine))
        : new(routine, Interpreter.Load(routine));

    /// <summary>
    /// A finished formula on the shipped kernels. If it keeps its bits, they are those of <see cref="Specialised"/>.
    /// </summary>
    public static Executable OnShippedKernels(
        Formula formula, Target target, DataLayout input, DataLayout output, bool keepsBits = false)
    {
        var lowered = Lowerer.Lower(formula, target, input, output);
        return ShippedProgram.Load(lowered, target, Spectra(isShipped: true), keepsBits);
    }

    /// <summary>
    /// The operations that the shipped kernels do for a finished formula, with every stride and count a constant.
    /// </summary>
    public static Routine Specialised(Formula formula, Target target, DataLayout input, DataLayout output)
    {
        var lowered = Lowerer.Lower(formula, target, input, output);
        return RoutineBuilder.Build(ShippedProgram.Equivalent(lowered, target), target, Spectra(isShipped: true));
    }

    private static Executable PlanShipped(Formula formula, Target target, DataLayout input, DataLayout output) =>
        OnShippedKernels(Planners.ForShippedKernels(target).Fit(formula, Site.Alone), target, input, output);

    private static SpectrumSource Spectra(bool isShipped)
    {
        var spectra = new Dictionary<FilterDiagonal, Complex[]>();
        return spectrum =>
        {
            lock (spectra)
            {
                if (!spectra.TryGetValue(spectrum, out var entries))
                    spectra[spectrum] = entries = Evaluate(spectrum, isShipped);
                return entries;
            }
        };
    }

    /// <summary>
    /// A filter's entries come from the same compiler, in double whatever the precision that they are for.
    /// </summary>
    private static unsafe Complex[] Evaluate(FilterDiagonal spectrum, bool isShipped)
    {
        var taps = spectrum.TapsAsDiagonal;
        var entries = new Complex[taps.Rows];
        for (int i = 0; i < entries.Length; i++)
            entries[i] = taps.ValueAt(i);
        var dft = spectrum.Down;
        var target = Target.Of<double>();
        var layout = DataLayout.Complex;
        isShipped |= dft is Dft && dft.Rows <= LongestRunOnce && ShippedProgram.Supports(target);
        var transform = isShipped ? PlanShipped(dft, target, layout, layout) : Compile(dft, target, layout, layout);
        fixed (Complex* data = entries)
            transform.Run((byte*)data, (byte*)data, (long)entries.Length * sizeof(Complex));
        for (int i = 0; i < spectrum.Rows; i++)
            entries[i] = ((taps as TapsDiagonal)?.Filter.Refine(i, entries[i]) ?? entries[i]) / entries.Length;
        return entries;
    }
}
