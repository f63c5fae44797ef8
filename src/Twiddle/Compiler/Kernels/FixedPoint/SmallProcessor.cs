using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Fits exported scalar code to a processor with little memory and few registers. It relies on what exported code does:
/// its work region is its output, and in place so is its input.
/// </summary>
internal static class SmallProcessor
{
    /// <summary>
    /// The routine with no scratch and no copy of its input, as far as a run through its loops shows that to be safe.
    /// The lowering cannot see that the last pass of a real DFT, or the first of its inverse, works in place.
    /// </summary>
    public static Routine InPlace(Routine routine, long outputScalars)
    {
        var memory = routine.Memory;
        if (memory.Scratch > 0 && CanShareOutput(routine, outputScalars, Region.Scratch))
        {
            Cursor InWork(Cursor cursor) =>
                cursor.Region == Region.Scratch ? cursor with { Region = Region.Work } : cursor;
            var moved = Dataflow.WithSweeps(
                routine, sweep => sweep with { Streams = Array.ConvertAll(sweep.Streams, InWork) });
            return moved with { Memory = new(outputScalars, 0, memory.Local, CanOverwriteInput: true, Region.Work) };
        }
        return memory.CanOverwriteInput || !CanShareOutput(routine, outputScalars)
            ? routine
            : routine with { Memory = memory with { CanOverwriteInput = true } };
    }

    /// <summary>The routine in the instructions of Arm's DSP extension, which work on pairs.</summary>
    public static Routine InPairs(Routine routine)
    {
        bool computesInPairs = routine.Fixed is { HasPairs: true };
        var paired = Dataflow.WithSweeps(
            routine, sweep => Dataflow.WithBlocks(sweep, block => InPairs(block, sweep, computesInPairs)));
        var machine = routine.Target.Machine with { HasDspExtension = true };
        return paired with { Target = routine.Target with { Machine = machine } };
    }

    /// <summary>Whether the input, the work region and some others can all be the output's array.</summary>
    private static bool CanShareOutput(Routine routine, long outputScalars, params Region[] others)
    {
        Region[] sharers = [Region.Input, Region.Work, Region.Output, .. others];
        var holders = new Dictionary<int, Region>();
        var accesses = new Dictionary<Block, Expression[]>();
        bool isSafe = true;
        Execution.Follow(routine, run =>
        {
            if (!accesses.ContainsKey(run.Block))
                accesses[run.Block] = [.. Dataflow.AccessesOf(run.Block)];
            foreach (var access in isSafe ? accesses[run.Block] : [])
            {
                var (region, place) = (run.RegionOf(access.Address!), run.PlaceOf(access.Address!));
                if (!sharers.Contains(region))
                    continue;
                var holder = holders.GetValueOrDefault(place, Region.Input);
                isSafe &= access.Operation == Operation.Store
                    ? place < outputScalars && (holder != Region.Output || region == holder)
                    : region == holder;
                holders[place] = region;
            }
        });
        return isSafe;
    }

    private static Block InPairs(Block block, Sweep sweep, bool computesInPairs)
    {
        if (ReadsBack(block))
            return block;
        var stores = Pairing.Apply(Dataflow.StoresOf(block), computesInPairs);
        return Dataflow.BlockOf(KeepsItsShape(block, sweep) ? Independent(stores, sweep) : [stores], sweep);
    }

    /// <summary>Whether a block spills.</summary>
    private static bool ReadsBack(Block block)
    {
        var stored = new HashSet<Address>();
        return Dataflow.AccessesOf(block).Any(access =>
            access.Operation == Operation.Store ? !stored.Add(access.Address!) : stored.Contains(access.Address!));
    }

    private static bool IsData(Expression node, Sweep sweep) =>
        node.Address is { } address && sweep.Streams[address.Stream].Region != Region.Constants;

    /// <summary>Whether a block's data all moves together, so that offsets tell which places are the same.</summary>
    private static bool KeepsItsShape(Block block, Sweep sweep)
    {
        static IEnumerable<long> Steps(Statement statement, int stream) => statement switch
        {
            Advance advance => [advance.Steps[stream]],
            Loop loop => loop.Body.SelectMany(inner => Steps(inner, stream)),
            _ => [],
        };
        IEnumerable<long> Motion(int stream) =>
            sweep.Streams[stream].Strides.Concat(sweep.Body.SelectMany(statement => Steps(statement, stream)));

        Address[] data =
            [.. from access in Dataflow.AccessesOf(block) where IsData(access, sweep) select access.Address];
        return Array.TrueForAll(
            data, one => one.Index is null && Motion(one.Stream).SequenceEqual(Motion(data[0].Stream)));
    }

    /// <summary>
    /// Groups of stores that share no value and no place, so that each needs registers only for itself. An exchange of
    /// digits falls into swaps, and what it leaves where it is drops out.
    /// </summary>
    private static List<List<Expression>> Independent(List<Expression> stores, Sweep sweep)
    {
        long PlaceOf(Expression access) => sweep.Streams[access.Address!.Stream].Start + access.Address.Offset;
        bool IsInOutput(Expression access) =>
            sweep.Streams[access.Address!.Stream].Region is Region.Work or Region.Output;
        bool Stays(Expression store) => store.Operands is [{ Operation: Operation.Load } load]
            && IsInOutput(store) && IsInOutput(load) && PlaceOf(load) == PlaceOf(store);

        var groups = new List<(List<Expression> Stores, HashSet<long> Places)>();
        foreach (var store in stores.TrueForAll(Stays) ? stores : stores.Where(store => !Stays(store)))
        {
            HashSet<long> places =
            [
                .. from access in Dataflow.NodesOf([store])
                   where IsData(access, sweep)
                   from lane in Enumerable.Range(0, access.Count)
                   select PlaceOf(access) + lane,
            ];
            var touched = groups.FindAll(group => group.Places.Overlaps(places));
            groups.RemoveAll(touched.Contains);
            places.UnionWith(touched.SelectMany(group => group.Places));
            groups.Add(([.. touched.SelectMany(group => group.Stores), store], places));
        }
        return groups.ConvertAll(group => group.Stores);
    }
}
