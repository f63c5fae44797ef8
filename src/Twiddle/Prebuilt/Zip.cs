using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Twiddle.Code;

namespace Twiddle.Prebuilt;

/// <summary>Two <see cref="Move"/>s at once, on vectors: between a run of pairs and two runs of scalars, each of which may go backwards.</summary>
internal static class Zip
{
    /// <summary>Null unless the three runs are dense. It joins the scalars or takes the pairs apart, and may negate the second of each pair.</summary>
    public static StripWork? Of(Track first, Track second, Track pairs, int bytes, bool negates, bool joins) =>
        pairs.Step != 2 * bytes || Math.Abs(first.Step) != bytes || Math.Abs(second.Step) != bytes || pairs.IsLookedUp || first.IsLookedUp || second.IsLookedUp ? null
        : bytes == sizeof(int) ? new Zip<int>(first, second, pairs, negates ? int.MinValue : 0, joins)
        : new Zip<long>(first, second, pairs, negates ? long.MinValue : 0, joins);
}

internal sealed unsafe class Zip<T>(Track firsts, Track seconds, Track pairs, T sign, bool joins) : StripWork
    where T : unmanaged, System.Numerics.IBitwiseOperators<T, T, T>
{
    public override void Run(byte** regions, Frame* frame, long first, long count)
    {
        T* a = (T*)(firsts.Open(regions, frame) + first * firsts.StripStep), b = (T*)(seconds.Open(regions, frame) + first * seconds.StripStep);
        T* both = (T*)(pairs.Open(regions, frame) + first * pairs.StripStep);
        nint lanes = Vector128<T>.Count, aStep = Math.Sign(firsts.Step), bStep = Math.Sign(seconds.Step);
        nint aShift = aStep < 0 ? 1 - lanes : 0, bShift = bStep < 0 ? 1 - lanes : 0;
        var signs = Vector128.Create(sign);
        for (bool isJoining = joins; count >= lanes; count -= lanes, a += lanes * aStep, b += lanes * bStep, both += 2 * lanes)
        {
            if (isJoining)
            {
                Vector128<T> x = Shuffled(Turned(Vector128.Load(a + aShift), aStep)), y = Shuffled(Turned(Vector128.Load(b + bShift), bStep) ^ signs);
                Evens(x, y).Store(both);
                Odds(x, y).Store(both + lanes);
            }
            else
            {
                Vector128<T> x = Vector128.Load(both), y = Vector128.Load(both + lanes);
                Turned(Shuffled(Evens(x, y)), aStep).Store(a + aShift);
                Turned(Shuffled(Odds(x, y)) ^ signs, bStep).Store(b + bShift);
            }
        }
        for (; count > 0; count--, a += aStep, b += bStep, both += 2)
        {
            if (joins)
                (both[0], both[1]) = (*a, *b ^ sign);
            else
                (*a, *b) = (both[0], both[1] ^ sign);
        }
    }

    /// <summary>The even lanes of x, each followed by that of y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Evens(Vector128<T> x, Vector128<T> y) => sizeof(T) == sizeof(long)
        ? Vector128.Create(x.AsDouble()[0], y.AsDouble()[0]).As<double, T>()
        : ((x.AsUInt64() & Vector128.Create((ulong)uint.MaxValue)) | y.AsUInt64() << 32).As<ulong, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Odds(Vector128<T> x, Vector128<T> y) => sizeof(T) == sizeof(long)
        ? Vector128.Create(x.AsDouble()[1], y.AsDouble()[1]).As<double, T>()
        : (x.AsUInt64() >>> 32 | (y.AsUInt64() & Vector128.Create(~(ulong)uint.MaxValue))).As<ulong, T>();

    /// <summary>With four lanes, the middle two change places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Shuffled(Vector128<T> x) => sizeof(T) == sizeof(long) ? x : Vector128.Shuffle(x.AsInt32(), Vector128.Create(0, 2, 1, 3)).As<int, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Turned(Vector128<T> x, nint step) => step > 0
        ? x
        : (sizeof(T) == sizeof(long) ? Vector128.Shuffle(x.AsInt32(), Vector128.Create(2, 3, 0, 1)) : Vector128.Shuffle(x.AsInt32(), Vector128.Create(3, 2, 1, 0))).As<int, T>();
}
