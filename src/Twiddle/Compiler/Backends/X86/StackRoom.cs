using Twiddle.Code;

namespace Twiddle.Backends.X86;

/// <summary>The local scratch, the scratch and the work region of a short routine, end to end on the stack.</summary>
internal sealed record StackRoom(int LocalBytes, int ScratchBytes, int WorkBytes)
{
    /// <summary>
    /// Enough for 512 complex doubles and their spills. On Zen 5 that is up to a sixth faster than working in an
    /// output that is not aligned; with more, the further array costs more in the first cache.
    /// </summary>
    private const int MostBytes = 12 << 10;

    public int Bytes => LocalBytes + ScratchBytes + WorkBytes;

    /// <summary>Null if they are too large.</summary>
    public static StackRoom? For(Routine routine)
    {
        long Bytes(long scalars) => Integers.RoundUp(scalars * routine.Target.ScalarBytes, Target.CacheLineBytes);
        var memory = routine.Memory;
        long local = Bytes(memory.Local), scratch = Bytes(memory.Scratch), work = Bytes(memory.Work);
        return local + scratch + work <= MostBytes ? new((int)local, (int)scratch, (int)work) : null;
    }

    public int OffsetOf(Region region) => region switch
    {
        Region.Local => 0,
        Region.Scratch => LocalBytes,
        _ => LocalBytes + ScratchBytes,
    };
}
