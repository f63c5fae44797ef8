namespace Twiddle.Code;

/// <summary>One run of one block, with the positions of its sweep's streams.</summary>
internal readonly record struct BlockRun(Routine Routine, Sweep Sweep, Block Block, long[] Positions)
{
    public Region RegionOf(Address address) => Sweep.Streams[address.Stream].Region;

    /// <summary>Where an address points in its region.</summary>
    public int PlaceOf(Address address)
    {
        long lookedUp = address.Index is { } index ? Routine.Indices[PlaceOf(index)] : 0;
        return (int)(Positions[address.Stream] + address.Offset + lookedUp);
    }
}

/// <summary>Goes through a routine's loops as a call would, and leaves the blocks to a visitor.</summary>
internal static class Execution
{
    public static void Follow(Routine routine, Action<BlockRun> visit)
    {
        void FollowSweep(Sweep sweep, Statement[] statements, long[] positions)
        {
            foreach (var statement in statements)
            {
                switch (statement)
                {
                    case Block block:
                        visit(new(routine, sweep, block, positions));
                        break;
                    case Loop loop:
                        for (long i = 0; i < loop.Count; i++)
                            FollowSweep(sweep, loop.Body, positions);
                        break;
                    case Advance advance:
                        for (int i = 0; i < positions.Length; i++)
                            positions[i] += advance.Steps[i];
                        break;
                }
            }
        }

        void FollowRounds(Statement statement, long[] counters)
        {
            long StartOf(Cursor cursor) =>
                cursor.Start + cursor.Strides.Zip(counters, (stride, counter) => stride * counter).Sum();

            if (statement is Sweep sweep)
            {
                FollowSweep(sweep, sweep.Body, Array.ConvertAll(sweep.Streams, StartOf));
            }
            else if (statement is Rounds { Counts: [var count, .. var inner] } rounds)
            {
                for (long i = 0; i < count; i++)
                    FollowRounds(rounds with { Counts = inner }, [.. counters, i]);
            }
            else
            {
                Array.ForEach(((Rounds)statement).Body, part => FollowRounds(part, counters));
            }
        }

        Array.ForEach(routine.Body, statement => FollowRounds(statement, []));
    }
}
