using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>How much memory a program touches, and where its regions lie when it runs.</summary>
internal sealed class Footprint
{
    private readonly bool isAligned;
    private readonly bool worksInOutput;

    public Footprint(Target target, MemoryNeeds memory, double callerScalars, List<StageShape> shapes, bool isAligned)
    {
        this.isAligned = isAligned;
        worksInOutput = isAligned || !memory.WantsAlignedWork(target);
        double scalars = callerScalars + memory.Scratch + (worksInOutput ? 0 : memory.Work);
        WholeBytes = scalars * target.ScalarBytes + shapes.Sum(shape => shape.TableBytes);

        // A round's scratch shares the cache with as much again of the data that streams through it.
        RoundBytes = 2.0 * memory.Local * target.ScalarBytes;
    }

    /// <summary>All that the program touches: data, scratch and tables.</summary>
    public double WholeBytes { get; }

    /// <summary>What one round of a loop over blocks touches.</summary>
    public double RoundBytes { get; }

    /// <summary>The bytes that must fit a cache for a storage to be found there.</summary>
    public double WorkingSetOf(Storage storage) => storage.Region == Region.Local ? RoundBytes : WholeBytes;

    /// <summary>Whether a storage is in an array of the caller's that may start anywhere in a cache line.</summary>
    public bool IsUnaligned(Storage storage) => !isAligned && RegionOf(storage) is Region.Input or Region.Output;

    public bool AreSameMemory(Storage first, Storage second) =>
        RegionOf(first) == RegionOf(second) && first.Start == second.Start;

    private Region RegionOf(Storage storage) =>
        storage.Region == Region.Work && worksInOutput ? Region.Output : storage.Region;
}
