using Twiddle.Backends.Interpreted;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Lowering;
using Twiddle.Runtime;

namespace Twiddle.Prebuilt;

/// <summary>Runs stages with no code made for them: by the shipped kernels where they fit, and otherwise by the interpreter.</summary>
internal static class PrebuiltProgram
{
    /// <summary>Whether there are shipped kernels for a target that this process can run.</summary>
    public static bool Supports(Target target) => KernelWidths.For(target).Length > 0;

    /// <param name="program">The stages.</param>
    /// <param name="target">What they run on.</param>
    /// <param name="spectra">Computes the entries of filters.</param>
    /// <param name="keepsBits">Whether the results must be those of <see cref="Equivalent"/>, compiled for a machine with FMA.</param>
    public static Executable Load(LoweredProgram program, Target target, SpectrumSource spectra, bool keepsBits)
    {
        var widths = KernelWidths.For(target);
        long tableBytes = 0, bufferStart = Integers.RoundUp(program.Memory.Local, target.ScalarsPerLine), local = 0;
        int lanes = 0;
        Statement? Bind(Stage stage, LoopVariable[] enclosing)
        {
            if (widths.Length == 0 || StageMatch.Of(stage) is not { } match || (keepsBits && !match.KeepsBits))
                return null;
            var nest = new LoopNest(match.Stage, enclosing, target, widths);
            var binder = new StageBinder(match, nest, bufferStart, spectra);
            (tableBytes, lanes) = (tableBytes + nest.TableBytes, Math.Max(lanes, binder.Lanes));
            local = binder.UsesBuffers ? bufferStart + 4 * StageBinder.BufferPoints : local;
            return binder.Finish(enclosing.Length);
        }

        var routine = RoutineBuilder.Build(keepsBits ? Rewrite(program, MeetingPoint.Separate) : program, target, spectra, ready: Bind);
        routine = routine with { Memory = routine.Memory with { Local = Math.Max(routine.Memory.Local, local) } };
        return new(routine, Interpreter.Load(routine), tableBytes, lanes == 0 ? 0 : Math.Max(128, 16 * lanes * target.ScalarBytes));
    }

    /// <summary>The same stages, each written as the shipped kernels run it.</summary>
    public static LoweredProgram Equivalent(LoweredProgram program) =>
        Rewrite(Rewrite(program, MeetingPoint.Separate), stage => [StageMatch.Of(stage) is { KeepsBits: true } match ? match.Whole : stage]);

    private static LoweredProgram Rewrite(LoweredProgram program, Func<Stage, Step[]> change) => program with { Steps = Rewrite(program.Steps, change) };

    private static List<Step> Rewrite(List<Step> steps, Func<Stage, Step[]> change)
    {
        var changed = new List<Step>();
        foreach (var step in steps)
            changed.AddRange(step is Repeat repeat ? [repeat with { Body = Rewrite(repeat.Body, change) }] : change((Stage)step));
        return changed;
    }
}
