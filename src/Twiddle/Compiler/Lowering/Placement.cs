using Twiddle.Code;

namespace Twiddle.Lowering;

/// <summary>
/// Places the intermediate results. A pass that can work in place does; the others go back and forth between two areas.
/// At the top level one of the two is the work region, so that a transform may need no memory but its output.
/// </summary>
internal sealed class Placement(Overwrites overwrites, Target target)
{
    private long scratch;
    private long local;

    /// <param name="top">The whole program's scope.</param>
    /// <param name="input">The caller's input.</param>
    /// <param name="output">The caller's output.</param>
    /// <param name="canWorkInOutput">Whether the output is one dense block, all of which may be written.</param>
    public MemoryNeeds Place(Scope top, Storage input, Storage output, bool canWorkInOutput)
    {
        var (last, other) = Alternate(top.Chain, endsInPlace: overwrites.Allows(output));
        bool usesWork = canWorkInOutput && SizeOf(last) <= output.Scalars;
        if (usesWork)
            last.ForEach(storage => storage.Region = Region.Work);
        long otherStart = usesWork ? 0 : Put(last, Region.Scratch, 0);
        long end = Put(other, Region.Scratch, otherStart);
        top.Children.ForEach(child => Place(child, end, 0));
        var first = top.Chain.Count > 0 ? top.Chain[0] : output;
        bool fitsInput = last.Count == 0 && other.Count > 0 && scratch == end && SizeOf(other) <= input.Scalars;
        return new(usesWork ? SizeOf(last) : 0, scratch, local, overwrites.Allows(first), first.Region)
        {
            WorkPasses = usesWork ? last.Count : 0,
            InputServesAsScratch = fitsInput && other.TrueForAll(overwrites.Allows) && overwrites.IsRowByRow(output),
        };
    }

    private static long SizeOf(List<Storage> area)
    {
        long size = 0;
        foreach (var storage in area)
            size = Math.Max(size, storage.Scalars);
        return size;
    }

    private void Place(Scope scope, long scratchStart, long localStart)
    {
        var (last, other) = Alternate(scope.Chain, endsInPlace: true);
        if (scope.IsRepeated)
            localStart = Put(other, Region.Local, Put(last, Region.Local, localStart));
        else
            scratchStart = Put(other, Region.Scratch, Put(last, Region.Scratch, scratchStart));
        scope.Children.ForEach(child => Place(child, scratchStart, localStart));
    }

    /// <summary>Sorts a chain into the area of the final result and the other one.</summary>
    private (List<Storage> Last, List<Storage> Other) Alternate(List<Storage> chain, bool endsInPlace)
    {
        List<Storage> last = [], other = [];
        bool isInLast = endsInPlace;
        for (int i = chain.Count - 1; i >= 0; i--)
        {
            (isInLast ? last : other).Add(chain[i]);
            isInLast ^= !overwrites.Allows(chain[i]);
        }
        return (last, other);
    }

    /// <summary>Puts an area at a place in a region, and returns where the next may start.</summary>
    private long Put(List<Storage> area, Region region, long start)
    {
        foreach (var storage in area)
        {
            storage.Region = region;
            storage.Start = start;
        }

        long end = area.Count == 0 ? start : start + WithGap(SizeOf(area));
        if (region == Region.Local)
            local = Math.Max(local, end);
        else
            scratch = Math.Max(scratch, end);
        return end;
    }

    /// <summary>
    /// One line more keeps areas whose size is a power of two out of each other's cache sets. After a long area, the
    /// next has the next of the <see cref="PagePhases"/>.
    /// </summary>
    private long WithGap(long scalars)
    {
        long gapped = Integers.RoundUp(scalars, target.ScalarsPerLine) + target.ScalarsPerLine;
        long page = Target.PageBytes / target.ScalarBytes;
        if (scalars <= page || !target.Machine.IsX86OrArm)
            return gapped;
        long step = (PagePhases.Second - PagePhases.First) / target.ScalarBytes;
        return gapped + Integers.Mod(step - gapped, page);
    }
}
