using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Backends.Interpreted;

/// <summary>A statement that is ready to run, with no code made for it.</summary>
internal abstract unsafe class ReadyStatement
{
    /// <param name="regions">The start of each <see cref="Region"/>.</param>
    /// <param name="frame">The counters of the rounds outside.</param>
    public abstract void Run(byte** regions, Frame* frame);

    /// <summary>Where a cursor stands, apart from its start, at the present values of the counters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static byte* BaseOf(Cursor cursor, int elementBytes, byte** regions, Frame* frame)
    {
        long[] strides = cursor.Strides;
        long distance = 0;
        for (int counter = 0; counter < strides.Length; counter++)
            distance += strides[counter] * frame->Counters[counter];
        var region = cursor.Region;
        byte* start = region >= Region.Operand ? frame->Operands[region - Region.Operand] : regions[(int)region];
        return start + distance * elementBytes;
    }
}
