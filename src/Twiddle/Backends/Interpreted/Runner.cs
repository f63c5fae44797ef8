using System.Runtime.CompilerServices;
using Twiddle.Code;

namespace Twiddle.Backends.Interpreted;

/// <summary>A statement that is ready to run, with no code made for it.</summary>
internal abstract unsafe record Runner : Statement
{
    /// <param name="regions">The start of each <see cref="Region"/>.</param>
    /// <param name="frame">The counters of the rounds outside.</param>
    public abstract void Run(byte** regions, Frame* frame);

    /// <summary>How far the counters have moved something that has a stride for each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Distance(long[] strides, Frame* frame)
    {
        long distance = 0;
        for (int counter = 0; counter < strides.Length; counter++)
            distance += strides[counter] * frame->Counters[counter];
        return distance;
    }
}
