using Twiddle.Kernels;
using Twiddle.Lowering;
using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>
/// Counts the instructions of stages: what they would cost if all their data were in the inner cache.
/// </summary>
internal sealed class InstructionCounter(Target target, Footprint footprint, Tally tally)
{
    /// <summary>The operations for each point with which a cosine or sine kernel wraps its DFT.</summary>
    private const double TrigonometricWrapping = 1.5;

    /// <summary>Split vectors take two instructions for each on an interleaved vector, less its swaps.</summary>
    private const double SplitInstructions = 1.75;

    private const double InstructionsPerTwiddle = 2;

    /// <summary>
    /// The instructions for each of its vectors that a block gets through while neighbouring steps move theirs.
    /// </summary>
    private const double HiddenInstructions = 9;

    public void Count(StageShape shape)
    {
        var vectorization = shape.Vectorization;
        bool isInterleaved = vectorization.IsInterleaved;
        double steps = shape.Steps;
        long innermostSteps = shape.Stage.Loops.Length == 0 ? 1 : vectorization.StepsOf(shape.Stage.Loops[^1]);
        tally.Add(Quantity.StageStart, shape.Calls);
        tally.Add(Quantity.LoopStart, steps / innermostSteps);
        tally.Add(Quantity.Step, steps);

        double operations = OperationsOf(shape.Stage.Kernel);
        double arithmetic = isInterleaved ? operations : operations * SplitInstructions;
        tally.Add(isInterleaved ? Quantity.InterleavedArithmetic : Quantity.SplitArithmetic, steps * operations);
        if (vectorization.Width == target.Lanes)
            tally.Add(Quantity.FullWidthArithmetic, steps * arithmetic);
        CountTwiddles(shape);

        double loadShuffles = ShufflesOf(shape.Loads, vectorization);
        double storeShuffles = ShufflesOf(shape.Stores, vectorization);
        tally.Add(Quantity.Load, steps * shape.Loads.Count);
        tally.Add(Quantity.Store, steps * shape.Stores.Count);
        tally.Add(Quantity.LoadShuffle, steps * loadShuffles);
        tally.Add(Quantity.StoreShuffle, steps * storeShuffles);
        tally.Add(Quantity.LeftoverPiece, steps * LeftoversOf(shape.Loads, vectorization));
        tally.Add(Quantity.LeftoverPiece, steps * LeftoversOf(shape.Stores, vectorization));
        tally.Add(Quantity.ReversedVector, steps * ReversalsOf(shape.Loads, vectorization));
        tally.Add(Quantity.ReversedVector, steps * ReversalsOf(shape.Stores, vectorization));
        tally.Add(Quantity.StraddlingLoad, steps * StraddlesOf(shape.Loads, vectorization));
        tally.Add(Quantity.StraddlingStore, steps * StraddlesOf(shape.Stores, vectorization));

        int live = Math.Max(shape.Loads.Count, shape.Stores.Count);
        double instructions = arithmetic + InstructionsPerTwiddle * shape.Tables.Count + loadShuffles + storeShuffles;
        tally.Add(Quantity.Spill, steps * live * KernelWork.Spills(live, target));
        tally.Add(Quantity.RegisterPressure, steps * live * Pressure(live, target));
        tally.Add(Quantity.ExposedInstruction, steps * Math.Max(0, instructions - HiddenInstructions * live));
    }

    /// <summary>The share of the registers, beyond half of them, that some vectors fill.</summary>
    public static double Pressure(int vectors, Target target) =>
        Math.Max(0, (double)vectors / target.Machine.Registers - 0.5);

    /// <summary>The vector instructions of a kernel on interleaved complex vectors.</summary>
    private static double OperationsOf(Formula kernel) => kernel switch
    {
        Dft => kernel.Rows * KernelWork.Arithmetic(kernel.Rows),
        Trigonometric { Type: 1 or > 4 } symmetric => symmetric.Size * KernelWork.Arithmetic(symmetric.DftSize) / 2,
        Trigonometric cosine => cosine.Size * (KernelWork.Arithmetic(cosine.Size) + TrigonometricWrapping) / 2,
        Transform real => real.Size * KernelWork.Arithmetic(real.Size) / 2,
        MatrixLiteral matrix => Enumerable.Range(0, matrix.Rows).Sum(row => SumsIn(matrix, row)),
        Diagonal => 0,
        TensorProduct tensor => tensor.Terms().Sum(term => term.Outer * term.Inner * OperationsOf(term.Factor)),
        _ => kernel.Operands.Sum(OperationsOf),
    };

    private static int SumsIn(MatrixLiteral matrix, int row) =>
        Math.Max(0, Enumerable.Range(0, matrix.Columns).Count(column => !matrix[row, column].IsZero) - 1);

    /// <summary>The instructions that one side of a block needs besides one load or store for each vector.</summary>
    private static double ShufflesOf(List<Slot> slots, Vectorization vectorization)
    {
        double shuffles = 0;
        foreach (var slot in slots)
            shuffles += vectorization.AccessCost(slot, slots) - 1;
        return shuffles;
    }

    /// <summary>A transposition moves what is left of each row in pieces whose lengths are powers of two.</summary>
    private static int LeftoversOf(List<Slot> slots, Vectorization vectorization)
    {
        if (slots.Count == 0 || IsAlongMemory(slots[0], vectorization))
            return 0;
        return vectorization.Iterations * int.PopCount(slots.Count % vectorization.Iterations);
    }

    private static int ReversalsOf(List<Slot> slots, Vectorization vectorization) =>
        slots.Count(slot => slot.Offset.StrideOf(vectorization.Loop) < 0);

    /// <summary>Whether the lanes of a slot's vector are neighbours in memory.</summary>
    private static bool IsAlongMemory(Slot slot, Vectorization vectorization) =>
        Math.Abs(slot.Offset.StrideOf(vectorization.Loop)) == vectorization.Unit;

    /// <summary>
    /// Whether all of a slot's vectors start at multiples of their width from the start of its storage.
    /// </summary>
    private static bool KeepsAlignment(Slot slot, Vectorization vectorization)
    {
        foreach (var term in slot.Offset.Terms)
        {
            if (term.Atom != vectorization.Loop && term.Stride % vectorization.Width != 0)
                return false;
        }
        return slot.Offset.Constant % vectorization.Width == 0;
    }

    private void CountTwiddles(StageShape shape)
    {
        var vectorization = shape.Vectorization;
        tally.Add(Quantity.TwiddleOnLoad, shape.Steps * shape.TablesOnLoads);
        long largestExpanded = FactorTables.LargestExpandedIn(shape.Stage, shape.Enclosing, target);
        foreach (var loops in shape.Tables)
        {
            tally.Add(vectorization.IsInterleaved ? Quantity.InterleavedTwiddle : Quantity.SplitTwiddle, shape.Steps);
            if (loops.Contains(vectorization.Loop) && LoopVariable.IterationsOf(loops) > largestExpanded)
                tally.Add(Quantity.TwiddleByLane, shape.Steps);
        }
    }

    /// <summary>How many vectors of one side of a block lie across two cache lines, on average.</summary>
    private double StraddlesOf(List<Slot> slots, Vectorization vectorization)
    {
        int unaligned = 0;
        foreach (var slot in slots)
        {
            bool isShifted = IsAlongMemory(slot, vectorization) && !KeepsAlignment(slot, vectorization);
            if (isShifted || footprint.IsUnaligned(slot.Storage))
                unaligned++;
        }
        return (double)unaligned * vectorization.Width / target.ScalarsPerLine;
    }
}
