using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>
/// Rewrites a program's stages as stages that the kernels of a catalog can run. One that no kernel fits, even with its
/// loads and stores as stages of their own, is left for the interpreter.
/// </summary>
/// <param name="catalog">The kernels.</param>
/// <param name="target">What they run on.</param>
/// <param name="keepsBits">
/// Whether the results must be those of <see cref="Equivalent"/>, compiled for a machine with FMA.
/// </param>
internal sealed class StageFitter(IKernelCatalog catalog, Target target, bool keepsBits)
{
    private readonly Dictionary<object, KernelMatch?> matches = new(ReferenceEqualityComparer.Instance);

    /// <summary>The kernel that runs a stage of a fitted program; null if it is to be interpreted.</summary>
    public KernelMatch? Match(Stage stage)
    {
        if (!matches.TryGetValue(stage, out var match))
            matches[stage] = match = OrderShowsIn(stage) ? null : KernelMatch.Of(stage, catalog, target);
        return match;
    }

    public LoweredProgram Fit(LoweredProgram program) => Rewrite(program, isForCompiler: false);

    /// <summary>
    /// The arithmetic of the fitted program, without the stages that the compiler can fold at no change to any bit.
    /// </summary>
    public LoweredProgram Equivalent(LoweredProgram program) => Rewrite(program, isForCompiler: true);

    /// <summary>Whether a side of a stage does the same arithmetic folded as it does in a stage of its own.</summary>
    private static bool FoldsExactly(Stage stage)
    {
        static bool IsWhole(Port port) => port.IsInterleaved && !port.IsConjugated;
        if (!Array.TrueForAll(stage.Stores, Port.IsBare))
            return false;
        if (stage.Kernel is Identity)
            return Array.TrueForAll(stage.Loads, Port.IsBare);
        return stage.Kernel is not PartOperator
            && Array.TrueForAll(stage.Loads, IsWhole)
            && Array.TrueForAll(stage.Stores, port => port.IsNothing || IsWhole(port));
    }

    /// <summary>Whether one iteration's imaginary part may land on another's real part, as in an odd unpairs.</summary>
    private static bool MayWriteTwice(Port store) =>
        store is { Real: { } real, Imaginary: { } imaginary } && real.MovesWith(imaginary)
        && Math.Abs(imaginary.Offset.Constant - real.Offset.Constant) <= real.Offset.Highest - real.Offset.Lowest
        && Array.Exists(real.Offset.Terms, term => term.Stride % 2 != 0);

    /// <summary>Two values for one place may differ in their last bits, so a detour stores the parts in turn.</summary>
    private bool OrderShowsIn(Stage stage) => keepsBits && Array.Exists(stage.Stores, MayWriteTwice);

    private LoweredProgram Rewrite(LoweredProgram program, bool isForCompiler)
    {
        long bufferStart = Integers.RoundUp(program.Memory.Local, target.ScalarsPerLine);
        long local = program.Memory.Local;
        void AddFitted(Stage original, List<Step> steps)
        {
            var stage = PlainForm.Of(original);
            if (Match(stage) is not null || (isForCompiler && FoldsExactly(stage) && !OrderShowsIn(stage)))
            {
                steps.Add(stage);
                return;
            }
            var detour = new Detour(stage, bufferStart, this, target);
            steps.AddRange(detour.Stages ?? [stage]);
            local = Math.Max(local, detour.BufferEnd);
        }

        List<Step> RewriteSteps(List<Step> steps)
        {
            var fitted = new List<Step>();
            foreach (var step in steps)
            {
                if (step is not Stage whole)
                {
                    fitted.Add(step is Repeat repeat ? repeat with { Body = RewriteSteps(repeat.Body) } : step);
                    continue;
                }
                foreach (var stage in keepsBits ? MeetingPoint.Separate(whole) : [whole])
                    AddFitted(stage, fitted);
            }
            return fitted;
        }

        var rewritten = RewriteSteps(program.Steps);
        return program with { Steps = rewritten, Memory = program.Memory with { Local = local } };
    }
}
