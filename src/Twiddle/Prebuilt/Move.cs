using System.Numerics;
using Twiddle.Code;

namespace Twiddle.Prebuilt;

/// <summary>Moves scalars, or whole complex numbers, that no kernel can reach: the parts of split or real data, and what lies in a looked-up order.</summary>
internal static class Move
{
    /// <param name="source">Where they are; null for zeros.</param>
    /// <param name="result">Where they go. Of the two tracks, one at most is looked up.</param>
    /// <param name="bytes">The size of one.</param>
    /// <param name="negates">Whether to change the signs of scalars.</param>
    public static StripWork Of(Track? source, Track result, int bytes, bool negates = false) => bytes switch
    {
        sizeof(int) => new Move<int>(source, result, negates ? int.MinValue : 0),
        sizeof(long) => new Move<long>(source, result, negates ? long.MinValue : 0),
        _ => new Move<Int128>(source, result, default),
    };
}

internal sealed unsafe class Move<T>(Track? source, Track result, T sign) : StripWork
    where T : unmanaged, IBitwiseOperators<T, T, T>
{
    public override void Run(byte** regions, Frame* frame, long first, long count)
    {
        T zero = default, flip = source is null ? default : sign;
        byte* from = source is null ? (byte*)&zero : source.Open(regions, frame) + first * source.StripStep, to = result.Open(regions, frame) + first * result.StripStep;
        long fromStep = source?.Step ?? 0, toStep = result.Step;
        if (source is { IsLookedUp: true })
        {
            foreach (long offset in source.Lookups.AsSpan((int)(source.LookupRow(frame) + first), (int)count))
            {
                *(T*)to = *(T*)(from + offset) ^ flip;
                from += fromStep;
                to += toStep;
            }
        }
        else if (result.IsLookedUp)
        {
            foreach (long offset in result.Lookups.AsSpan((int)(result.LookupRow(frame) + first), (int)count))
            {
                *(T*)(to + offset) = *(T*)from ^ flip;
                from += fromStep;
                to += toStep;
            }
        }
        else
        {
            for (; count >= 4; count -= 4, from += 4 * fromStep, to += 4 * toStep)
            {
                *(T*)to = *(T*)from ^ flip;
                *(T*)(to + toStep) = *(T*)(from + fromStep) ^ flip;
                *(T*)(to + 2 * toStep) = *(T*)(from + 2 * fromStep) ^ flip;
                *(T*)(to + 3 * toStep) = *(T*)(from + 3 * fromStep) ^ flip;
            }
            for (; count > 0; count--, from += fromStep, to += toStep)
                *(T*)to = *(T*)from ^ flip;
        }
    }
}
