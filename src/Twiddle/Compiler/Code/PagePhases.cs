using System.Runtime.CompilerServices;

namespace Twiddle.Code;

/// <summary>
/// Where areas of memory start within a page. A pass whose stores run just ahead of its loads, modulo a page or its
/// stride, takes two to four times as long: they share the sets of the first cache, and the processor takes each load
/// for one of a pending store. So the output and two areas of scratch lie a third of a page apart, which keeps them
/// apart modulo every shorter power of two as well.
/// </summary>
internal static unsafe class PagePhases
{
    /// <summary>In bytes past the output's place in its page.</summary>
    public const int First = 21 * Target.CacheLineBytes, Second = 43 * Target.CacheLineBytes;

    /// <summary>
    /// With an output this far past it, an operand lies in the middle of the gap after the second area.
    /// </summary>
    private const int PastOperand = 12 * Target.CacheLineBytes;

    /// <summary>On Zen 3, stores are slow from this many bytes behind the loads to this many ahead of them.</summary>
    private const int SlowBehind = 128, SlowAhead = 576;

    /// <summary>The stride of sixteen streams that just fill the first cache.</summary>
    private const int Period = Target.PageBytes / 2;

    /// <summary>From a cache line on, the first that has the same place in its page as some address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte* Match(byte* line, byte* address) =>
        line + ((address - line) & (Target.PageBytes - Target.CacheLineBytes));

    /// <summary>From a cache line on, a place for a buffer that a pass goes through beside an operand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte* ClearOf(byte* line, void* operand) => Match(line, (byte*)operand + PastOperand);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Collide(byte* loads, byte* stores) =>
        ((stores - loads + SlowBehind) & (Period - 1)) < SlowBehind + SlowAhead;
}
