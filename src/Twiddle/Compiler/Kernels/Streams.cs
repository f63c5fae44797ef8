using Twiddle.Code;
using Twiddle.Lowering;
using Index = Twiddle.Lowering.Index;

namespace Twiddle.Kernels;

/// <summary>
/// A pointer of a sweep: where it starts, and how far one step of each loop moves it. A step of the vector loop is a
/// whole vector.
/// </summary>
internal sealed class StreamPath(Region region)
{
    public Region Region => region;

    public long Start { get; set; }

    /// <summary>The sum of each loop times its step.</summary>
    public Index Travel { get; set; } = 0;

    /// <summary>The pointer, or one some elements past it, as the rounds over some loops move it.</summary>
    public Cursor CursorOver(LoopVariable[] counters, long offset = 0)
    {
        long[] strides = new long[counters.Length];
        for (int i = 0; i < strides.Length; i++)
            strides[i] = Travel.StrideOf(counters[i]);
        return new(region, Start + offset, strides);
    }
}

/// <summary>The streams of one sweep. Slots that move together share one, at constant offsets.</summary>
internal sealed class Streams(Vectorization vectorization)
{
    private readonly List<Slot?> leaders = [];

    public List<StreamPath> Paths { get; } = [];

    public int Open(Region region)
    {
        leaders.Add(null);
        Paths.Add(new(region));
        return Paths.Count - 1;
    }

    /// <summary>The address of the strided part of a slot, in the first lane.</summary>
    public Address AddressOf(Slot slot)
    {
        slot = slot with { Offset = slot.Offset + slot.Offset.LookedUp * -1 };
        int stream = leaders.FindIndex(leader => leader?.MovesWith(slot) == true);
        if (stream < 0)
        {
            stream = Open(slot.Storage.Region);
            leaders[stream] = slot;
            Paths[stream].Start = slot.Storage.Start + slot.Offset.Constant;
            long restOfVector = slot.Offset.StrideOf(vectorization.Loop) * (vectorization.Iterations - 1);
            Paths[stream].Travel = slot.Offset + -slot.Offset.Constant + (Index)vectorization.Loop * restOfVector;
        }
        return new(stream, slot.Offset.Constant - leaders[stream]!.Offset.Constant);
    }

    public static List<LoopVariable> VariablesOf(Index index)
    {
        var variables = new List<LoopVariable>();
        index.CollectVariables(variables);
        return variables;
    }
}
