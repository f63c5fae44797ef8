using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Backends.Interpreted;

/// <summary>A statement that is ready to run, with no code made for it.</summary>
internal abstract unsafe record Runner : Statement
{
    /// <param name="regions">The start of each <see cref="Region"/>.</param>
    /// <param name="frame">The counters of the rounds outside.</param>
    public abstract void Run(byte** regions, Frame* frame);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static byte* Open(Cursor cursor, int elementBytes, byte** regions, Frame* frame)
    {
        long start = cursor.Start;
        long[] strides = cursor.Strides;
        for (int counter = 0; counter < strides.Length; counter++)
            start += frame->Counters[counter] * strides[counter];
        return regions[(int)cursor.Region] + start * elementBytes;
    }
}
