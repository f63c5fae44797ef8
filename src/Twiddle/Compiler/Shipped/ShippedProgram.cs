using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Lowering;

namespace Twiddle.Shipped;

/// <summary>
/// Runs stages with no code made for them: by the shipped kernels where they fit, and otherwise by the interpreter.
/// </summary>
internal static class ShippedProgram
{
    /// <summary>Whether there are shipped kernels for a target that this process can run.</summary>
    public static bool Supports(Target target) => ShippedKernels.For(target) is not null;

    /// <param name="program">The stages.</param>
    /// <param name="target">What they run on.</param>
    /// <param name="spectra">Computes the entries of filters.</param>
    /// <param name="keepsBits">
    /// Whether the results must be those of <see cref="Equivalent"/>, compiled for a machine with FMA.
    /// </param>
    /// <param name="parts">Finds the code of a transform that is called.</param>
    public static Routine Build(
        LoweredProgram program, Target target, SpectrumSource spectra, bool keepsBits, Func<Formula, PartCode> parts)
    {
        var fitter = new StageFitter(ShippedKernels.For(target)!, target, keepsBits);
        return RoutineBuilder.Build(fitter.Fit(program), target, spectra, fitter: fitter, parts: parts);
    }

    /// <summary>The same stages, each written as the shipped kernels run it.</summary>
    public static LoweredProgram Equivalent(LoweredProgram program, Target target) =>
        new StageFitter(ShippedKernels.For(target)!, target, keepsBits: true).Equivalent(program);
}
