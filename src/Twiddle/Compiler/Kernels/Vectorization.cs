using System.Numerics;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>
/// How a stage runs on vectors: each lane, or each pair of lanes, takes one iteration of one of its loops.
/// </summary>
/// <param name="Loop">That loop.</param>
/// <param name="Iterations">The iterations in a vector.</param>
/// <param name="Width">The scalars in a vector.</param>
/// <param name="IsInterleaved">Whether real and imaginary parts share a vector.</param>
internal sealed record Vectorization(LoopVariable Loop, int Iterations, int Width, bool IsInterleaved)
{
    // About how many instructions a move takes: of a whole vector, or of each iteration in one.
    private const double RunCost = 1;
    private const double ReversedRunCost = 2;
    private const double ZippedCost = 1.5;
    private const double StridedIterationCost = 1.5;
    private const double LookedUpIterationCost = 2.5;

    /// <summary>The first iteration of the loop that is to be run.</summary>
    public long First { get; init; }

    /// <summary>How many iterations are to be run: by default, all.</summary>
    public long Count { get; init; } = Loop.Count;

    /// <summary>The scalars of one iteration in a vector.</summary>
    public int Unit => IsInterleaved ? 2 : 1;

    /// <summary>Picks the loop whose vectors are the fullest and the cheapest to load and store.</summary>
    public static Vectorization Choose(Stage stage, Target target)
    {
        var ports = new List<Port>(stage.Loads.Length + stage.Stores.Length);
        ports.AddRange(stage.Loads);
        ports.AddRange(stage.Stores);
        ports.RemoveAll(port => port.IsNothing);
        bool isInterleaved = target.Lanes > 1 && !target.Machine.HasStridedAccess
            && ports.TrueForAll(port => port.IsInterleaved) && !KernelEvaluator.SeparatesParts(stage.Kernel);
        int unit = isInterleaved ? 2 : 1;
        List<Slot>? slots = null;
        var best = new Vectorization(new(1), 1, WidthFor(unit, target), isInterleaved);
        double lowest = double.MaxValue;
        for (int depth = stage.Loops.Length - 1; depth >= 0; depth--)
        {
            var loop = stage.Loops[depth];
            long enough = (long)BitOperations.RoundUpToPowerOf2((ulong)loop.Count);
            int iterations = (int)Math.Min(target.Lanes / unit, enough);
            var candidate = new Vectorization(loop, iterations, WidthFor(iterations * unit, target), isInterleaved);
            if (stage.Loops.Length == 1)
                return candidate;

            // The cost of an iteration: the arithmetic of an FFT, and the moves.
            slots ??= isInterleaved ? ports.ConvertAll(port => port.Real!) : Stage.SlotsOf([.. ports]);
            double cost = (1 + Math.Log2(ports.Count)) * slots.Count;
            foreach (var slot in slots)
                cost += target.Machine.HasStridedAccess ? RunCost : candidate.AccessCost(slot, slots);
            cost *= (double)candidate.StepsOf(loop) / loop.Count;
            if (cost < lowest)
            {
                best = candidate;
                lowest = cost;
            }
        }
        return best;
    }

    /// <summary>The narrowest vector that holds some scalars.</summary>
    public static int WidthFor(int scalars, Target target) =>
        scalars == 1 ? 1 : Math.Max(target.GranuleLanes, (int)BitOperations.RoundUpToPowerOf2((uint)scalars));

    /// <summary>How often a loop's body runs, a last vector that is not full included.</summary>
    public long StepsOf(LoopVariable loop) => loop == Loop ? Integers.CeilingDivide(Count, Iterations) : loop.Count;

    public bool IsLookedUpByLane(Slot slot) => slot.Offset.IsLookedUpBy(Loop);

    /// <summary>
    /// About how many instructions move a vector of one slot, among the slots of its side of a stage.
    /// </summary>
    public double AccessCost(Slot slot, List<Slot> slots)
    {
        if (IsLookedUpByLane(slot))
            return LookedUpIterationCost * Iterations;
        long stride = slot.Offset.StrideOf(Loop);
        if (stride == Unit)
            return RunCost;
        if (stride == -Unit)
            return ReversedRunCost;
        foreach (var other in slots)
        {
            // A round of zips halves the stride.
            if (Math.Abs(other.Offset.Constant - slot.Offset.Constant) == Unit && other.MovesWith(slot))
                return ZippedCost + Math.Log2(Math.Min(Iterations, Math.Abs(stride / Unit) + 1));
        }
        return StridedIterationCost * Iterations;
    }
}
