using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Runtime;

/// <summary>Tables that a routine reads as operands, which are numbered on from those that its caller brings.</summary>
/// <param name="First">The number of the first.</param>
/// <param name="Tables">Their entries.</param>
/// <param name="Owner">What must stay alive for other routines to find them.</param>
internal sealed unsafe record BoundOperands(int First, AlignedMemory[] Tables, object Owner)
{
    public const int Most = 16;

    public long Bytes => Tables.Sum(table => table.Bytes);

    /// <summary>Lists the starts of the caller's operands and of the tables.</summary>
    public byte** After(byte** callers, Starts* room)
    {
        byte** starts = (byte**)room;
        for (int i = 0; i < First; i++)
            starts[i] = callers[i];
        for (int i = 0; i < Tables.Length; i++)
            starts[First + i] = Tables[i].Start;
        return starts;
    }

    [InlineArray(Most)]
    public struct Starts
    {
        private nint first;
    }
}
