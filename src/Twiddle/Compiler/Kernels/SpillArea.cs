using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>Aligned room, in a thread's own scratch, for the values that do not fit in registers.</summary>
internal sealed class SpillArea(Streams streams, long start, int width)
{
    private readonly Stack<Address> free = [];
    private int stream = -1;

    /// <summary>Where the area ends in its region, in scalars.</summary>
    public long End { get; private set; } = start;

    public Address Take()
    {
        if (free.TryPop(out var address))
            return address;
        if (stream < 0)
        {
            stream = streams.Open(Region.Local);
            streams.Paths[stream].Start = End;
        }
        End += width;
        return new(stream, End - width - streams.Paths[stream].Start);
    }

    public void Free(Address address) => free.Push(address);
}
