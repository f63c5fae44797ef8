using System.Numerics;
using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>
/// Follows one side of a stage through its loops, from the innermost outwards, and gives the patch of memory that it
/// has touched after one step, two, four and so on. A digit reversal's trouble shows only over several steps.
/// </summary>
internal sealed class Walk
{
    /// <summary>An inner cache has a set for each line of a page, and so a set of sets fits one word.</summary>
    private const int Sets = Target.PageBytes / Target.CacheLineBytes;

    /// <summary>The directions that the walk has taken so far, the shortest stride first.</summary>
    private readonly List<Direction> directions = [];
    private readonly List<Patch> patches = [];
    private readonly long elementBytes;

    public Walk(StageShape shape, List<Slot> slots, long gap, Target target)
    {
        var vectorization = shape.Vectorization;
        long BytesAlong(LoopVariable loop) => Math.Abs(slots[0].Offset.StrideOf(loop)) * target.ScalarBytes;

        int slotsPerElement = !vectorization.IsInterleaved && AccessPattern.StartsWithNeighbours(slots) ? 2 : 1;
        elementBytes = slotsPerElement * vectorization.Unit * target.ScalarBytes;
        Take(gap * target.ScalarBytes).Count = slots.Count / slotsPerElement;
        Take(BytesAlong(vectorization.Loop)).Count = vectorization.Iterations;
        patches.Add(Measure());

        LoopVariable[] loops = [.. shape.Enclosing, .. shape.Stage.Loops];
        for (int i = loops.Length - 1; i >= 0; i--)
        {
            long steps = vectorization.StepsOf(loops[i]);
            int iterationsPerStep = loops[i] == vectorization.Loop ? vectorization.Iterations : 1;
            var direction = Take(BytesAlong(loops[i]) * iterationsPerStep);
            while (direction.Count < steps)
            {
                direction.Count = Math.Min(2 * direction.Count, steps);
                patches.Add(Measure());
            }
        }
    }

    public Patch OneStep => patches[0];

    /// <summary>The first patch with at least some lines, or else the whole.</summary>
    public Patch OfLines(int lines) => patches.Find(patch => patch.Lines >= lines) ?? patches[^1];

    /// <summary>The first patch with more than some runs, or else the whole.</summary>
    public Patch BeyondRuns(double runs) => patches.Find(patch => patch.Runs > runs) ?? patches[^1];

    /// <summary>The last patch before one overflows its sets; one step if even that does.</summary>
    public Patch LargestThatFits(int ways)
    {
        int crowded = patches.FindIndex(patch => patch.Crowding(ways) > 0);
        return crowded < 0 ? patches[^1] : patches[Math.Max(0, crowded - 1)];
    }

    /// <summary>The sets that are reached by repeating some along a direction.</summary>
    private static ulong Repeat(ulong sets, Direction direction)
    {
        ulong reached = 0;
        for (long i = 0; i < Math.Min(direction.Count, Sets) && reached != ulong.MaxValue; i++)
            reached |= BitOperations.RotateLeft(sets, (int)(i * direction.StrideBytes / Target.CacheLineBytes % Sets));
        return reached;
    }

    private Direction Take(long strideBytes)
    {
        var direction = new Direction(strideBytes);
        directions.Insert(directions.FindLastIndex(other => other.StrideBytes <= strideBytes) + 1, direction);
        return direction;
    }

    private Patch Measure()
    {
        // A direction that skips no line makes the run longer. The others repeat it.
        long runBytes = elementBytes;
        int next = 0;
        bool SkipsNoLine(Direction direction) => direction.StrideBytes <= Math.Max(runBytes, Target.CacheLineBytes);
        for (; next < directions.Count && SkipsNoLine(directions[next]); next++)
            runBytes += (directions[next].Count - 1) * directions[next].StrideBytes;

        long runLines = Integers.CeilingDivide(runBytes, Target.CacheLineBytes);
        ulong sets = runLines >= Sets ? ulong.MaxValue : (1UL << (int)runLines) - 1;
        double runs = 1;
        for (; next < directions.Count; next++)
        {
            runs *= directions[next].Count;
            sets = Repeat(sets, directions[next]);
        }
        return new(runs, runBytes, BitOperations.PopCount(sets));
    }

    private sealed class Direction(long strideBytes)
    {
        public long StrideBytes => strideBytes;

        public long Count { get; set; } = 1;
    }
}
