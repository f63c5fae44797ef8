using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>Turns lowered stages into the low-level form.</summary>
internal static class RoutineBuilder
{
    /// <param name="program">The stages.</param>
    /// <param name="target">What the code is for.</param>
    /// <param name="spectra">Computes the entries of filters.</param>
    /// <param name="fillsTables">False where the routine is only to be counted or costed.</param>
    /// <param name="ready">Gives the statement for a stage that needs no code made for it, or null.</param>
    public static Routine Build(LoweredProgram program, Target target, SpectrumSource spectra, bool fillsTables = true, Func<Stage, LoopVariable[], Statement?>? ready = null)
    {
        (List<double> constants, List<long> indices, long local) = ([], [], program.Memory.Local);
        Statement[] Convert(List<Step> steps, LoopVariable[] enclosing) => [.. steps.ConvertAll<Statement>(step =>
        {
            if (step is Repeat repeat)
                return new Rounds(Array.ConvertAll(repeat.Loops, loop => loop.Count), Convert(repeat.Body, [.. enclosing, .. repeat.Loops]), repeat.Processors);
            if (ready?.Invoke((Stage)step, enclosing) is { } statement)
                return statement;
            var sweep = new SweepBuilder((Stage)step, enclosing, target, program.Memory.Local, spectra);
            local = Math.Max(local, sweep.SpillEnd);
            return sweep.Finish(constants, indices, fillsTables);
        })];

        var routine = new Routine(target, Convert(program.Steps, []), program.Memory with { Local = Integers.RoundUp(local, target.ScalarsPerLine) }, constants, indices);
        return fillsTables ? Fusion.Apply(routine) : routine;
    }
}
