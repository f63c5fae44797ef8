using System.Numerics;
using System.Runtime.CompilerServices;
using Twiddle.Backends.Interpreted;
using Twiddle.Backends.Net;
using Twiddle.Backends.X86;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Lowering;
using Twiddle.Runtime;
using Twiddle.Shipped;

namespace Twiddle.Planning;

/// <summary>
/// From a formula to code: stages, the low-level form, an executable. The planner first breaks down any transform that
/// is too large for a kernel.
/// </summary>
internal static class Compiler
{
    /// <summary>Compiled passes read a shorter table faster from their own copy, in the order of reading.</summary>
    private const int ShortestSharedByCompiled = 1 << 20;

    /// <summary>The shipped kernels give a chirp or a filter a pass of its own, so sharing costs nothing.</summary>
    private const int ShortestSharedByShipped = 1 << 7;

    private static bool isWarm;

    /// <summary>
    /// Most of a process's first plan is the runtime loading the compiler. So while the planner loads and chooses,
    /// another core, if there is one, takes a small formula through the rest.
    /// </summary>
    public static void WarmUp(Target target)
    {
        if (!RuntimeFeature.IsDynamicCodeCompiled || Interlocked.Exchange(ref isWarm, true))
            return;
        new SideWork().Add(() =>
        {
            var formula = Tensor(F(5), I(8)) * T(40, 8) * Tensor(I(5), F(8)) * L(40, 5);
            var lowered = Lowerer.Lower(formula, target, DataLayout.Complex, DataLayout.Complex);
            Rehearsal.Ready(Load(RoutineBuilder.Build(lowered, target, Spectra())));
        });
    }

    /// <summary>The low-level form, with all its tables in it.</summary>
    public static Routine Generate(
        Formula formula, Target target, DataLayout input, DataLayout output, bool fillsTables = true)
    {
        var lowered = Lowerer.Lower(new Planner(target).Complete(formula), target, input, output);
        return RoutineBuilder.Build(lowered, target, Spectra(), fillsTables);
    }

    /// <summary>The fastest code that this process can have.</summary>
    public static Executable Compile(Formula formula, Target target, DataLayout input, DataLayout output)
    {
        if (KeptCode.StartsShipped(target, isOneOff: false))
            return OnShippedKernels(formula, target, input, output);
        var finished = new Planner(target).Complete(formula);
        var shared = new SharedOperands(finished, input, output, ShortestSharedByCompiled);
        var lowered = Lowerer.Lower(shared.TakeFrom(finished), target, input, output);
        return Load(RoutineBuilder.Build(lowered, target, Spectra()), shared.Tables(target));
    }

    /// <summary>A routine by the best back end that this process has for it.</summary>
    public static Executable Load(Routine routine, BoundOperands? tables = null) =>
        MachineCode.Load(routine) is { } code ? new(routine, code) { Tables = tables }
        : RuntimeFeature.IsDynamicCodeCompiled ? new(routine, IlBackend.Compile(routine)) { Tables = tables }
        : new(routine, Interpreter.Load(routine)) { Tables = tables };

    /// <summary>With no code made for it. If it keeps its bits, they are those of <see cref="Specialised"/>.</summary>
    public static Executable OnShippedKernels(
        Formula formula, Target target, DataLayout input, DataLayout output, bool keepsBits = false)
    {
        var (lowered, tables) = LowerForShippedKernels(formula, target, input, output, makesCalls: true);
        PartCode CodeOf(Formula part) => SharedParts.CodeOf(part, target);
        var routine = ShippedProgram.Build(lowered, target, Spectra(), keepsBits, CodeOf);
        return new(routine, Interpreter.Load(routine)) { Tables = tables };
    }

    /// <summary>The operations that the shipped kernels do, with every stride a constant, and no calls.</summary>
    public static Executable Specialised(Formula formula, Target target, DataLayout input, DataLayout output)
    {
        var (lowered, tables) = LowerForShippedKernels(formula, target, input, output, makesCalls: false);
        return Load(RoutineBuilder.Build(ShippedProgram.Equivalent(lowered, target), target, Spectra()), tables);
    }

    public static (LoweredProgram Program, BoundOperands? Tables) LowerForShippedKernels(
        Formula formula, Target target, DataLayout input, DataLayout output, bool makesCalls)
    {
        var finished = Planners.ForShippedKernels(target).Complete(formula);
        var shared = new SharedOperands(finished, input, output, ShortestSharedByShipped);
        Formula? Inline(Transform part) => makesCalls ? null : shared.TakeFrom(SharedParts.Planned(part, target));
        var program = Lowerer.Lower(shared.TakeFrom(finished), target, input, output, Inline);
        return (program, shared.Tables(target));
    }

    private static SpectrumSource Spectra()
    {
        var spectra = new Dictionary<FilterDiagonal, Complex[]>();
        return filter =>
        {
            lock (spectra)
            {
                if (!spectra.TryGetValue(filter, out var entries))
                    SharedTable.Evaluate(filter, spectra[filter] = entries = new Complex[filter.Rows]);
                return entries;
            }
        };
    }
}
