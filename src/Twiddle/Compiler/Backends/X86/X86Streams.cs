using Twiddle.Code;
using static Twiddle.Backends.X86.Gpr;

namespace Twiddle.Backends.X86;

/// <summary>A pointer that lies some bytes past the one in a register or in memory.</summary>
internal readonly record struct Pointer(Location Home, long Offset = 0);

/// <summary>
/// The pointers of one sweep. An advance only changes their offsets, and costs an instruction at the end of a loop.
/// </summary>
internal sealed class X86Streams(Assembler code, Cursor[] cursors, Pointer[] pointers, Target target)
{
    /// <summary>A larger displacement might not stay within 32 bits when it moves to half of a vector.</summary>
    private const long FarthestDisplacement = int.MaxValue - Target.CacheLineBytes;

    public void Advance(long[] steps)
    {
        for (int i = 0; i < steps.Length; i++)
            pointers[i] = new(pointers[i].Home, pointers[i].Offset + steps[i] * cursors[i].ElementBytes(target));
    }

    public Pointer[] Mark() => (Pointer[])pointers.Clone();

    /// <summary>Moves the pointers themselves, so that their offsets are again those of a mark.</summary>
    public void Settle(Pointer[] mark)
    {
        for (int i = 0; i < pointers.Length; i++)
        {
            if (pointers[i].Offset != mark[i].Offset)
                code.Add(pointers[i].Home, pointers[i].Offset - mark[i].Offset);
            pointers[i] = mark[i];
        }
    }

    /// <summary>An address as an operand. What that cannot say is first worked out in rax.</summary>
    public Location Locate(Address address)
    {
        int bytes = cursors[address.Stream].ElementBytes(target);
        var (home, offset) = pointers[address.Stream];
        offset += address.Offset * bytes;
        bool isNear = Math.Abs(offset) <= FarthestDisplacement;
        if (home.IsRegister && isNear)
        {
            if (address.Index is not null)
                code.Load(Rax, Locate(address.Index));
            return Location.At(home.General, (int)offset, address.Index is null ? 0 : bytes);
        }
        if (address.Index is null)
        {
            code.Load(Rax, home);
        }
        else
        {
            code.Multiply(Locate(address.Index), bytes);
            code.Add(Rax, home);
        }
        if (!isNear)
            code.Add(Rax, code.Pool.Of(offset));
        return Location.At(Rax, isNear ? (int)offset : 0);
    }
}
