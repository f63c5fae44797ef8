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
    /// <summary>Compiled passes read a shorter table faster from a copy of their own, in the order of reading.</summary>
    private const int ShortestSharedByCompiled = 1 << 16;

    /// <summary>The shipped kernels multiply by a chirp or a filter in a pass of its own, so sharing costs nothing.</summary>
    private const int ShortestSharedByShipped = 1 << 7;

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
        var (runs, tables) = Hoisting.OfTables(finished, target, input, output, ShortestSharedByCompiled);
        return Load(RoutineBuilder.Build(Lowerer.Lower(runs, target, input, output), target, Spectra()), tables);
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
        var finished = Planners.ForShippedKernels(target).Complete(formula);
        var (runs, tables) = Hoisting.OfTables(finished, target, input, output, ShortestSharedByShipped);
        var lowered = Lowerer.Lower(runs, target, input, output, makesCalls: true);
        var routine = ShippedProgram.Build(lowered, target, Spectra(), keepsBits, part => SharedParts.CodeOf(part, target));
        return new(routine, Interpreter.Load(routine)) { Tables = tables };
    }

    /// <summary>The operations that the shipped kernels do, with every stride and count a constant, and no calls.</summary>
    public static Executable Specialised(Formula formula, Target target, DataLayout input, DataLayout output)
    {
        var finished = SharedParts.Inlined(Planners.ForShippedKernels(target).Complete(formula), target);
        var (runs, tables) = Hoisting.OfTables(finished, target, input, output, ShortestSharedByShipped);
        var equivalent = ShippedProgram.Equivalent(Lowerer.Lower(runs, target, input, output), target);
        return Load(RoutineBuilder.Build(equivalent, target, Spectra()), tables);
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
