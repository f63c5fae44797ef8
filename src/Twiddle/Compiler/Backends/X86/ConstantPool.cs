using System.Runtime.InteropServices;

namespace Twiddle.Backends.X86;

/// <summary>
/// The constants that code reads. They lie just before it, and grow away from it, so each has its place as soon as it
/// is asked for.
/// </summary>
internal sealed class ConstantPool
{
    private readonly List<byte[]> constants = [];

    /// <summary>How far each constant starts before the code.</summary>
    private readonly List<int> distances = [];
    private int used;

    /// <summary>Its size, in whole cache lines.</summary>
    public int Bytes => (int)Integers.RoundUp(used, Target.CacheLineBytes);

    public Location Of(long value) => Of(MemoryMarshal.AsBytes(new ReadOnlySpan<long>(in value)));

    /// <summary>The place of some bytes, which is a multiple of their number.</summary>
    public Location Of(ReadOnlySpan<byte> value)
    {
        // A block mostly asks again for what it asked for lately.
        int index = constants.Count - 1;
        while (index >= 0 && !value.SequenceEqual(constants[index]))
            index--;
        if (index < 0)
        {
            index = constants.Count;
            used = (int)Integers.RoundUp(used + value.Length, value.Length);
            constants.Add(value.ToArray());
            distances.Add(used);
        }
        return new(LocationKind.Pool, 0, -distances[index]);
    }

    /// <summary>Fills the bytes that end where the code starts.</summary>
    public void CopyTo(Span<byte> room)
    {
        for (int i = 0; i < constants.Count; i++)
            constants[i].CopyTo(room[^distances[i]..]);
    }
}
