using System.Numerics;

namespace Twiddle.Rules;

/// <summary>
/// The lengths that convolutions are padded to: a few small multiples of each power of two. They pad by a fifth at
/// most, and are few enough to be met again, so that many lengths share the code and the tables of one.
/// </summary>
internal static class Ladder
{
    public static ReadOnlySpan<int> Mantissas => [8, 9, 10, 12, 14, 15];

    /// <summary>The least even multiple of a mantissa by a power of two, from some length up.</summary>
    public static long Rung(long length, int mantissa) =>
        mantissa * (long)Math.Max(2, BitOperations.RoundUpToPowerOf2((ulong)Integers.CeilingDivide(length, mantissa)));

    public static List<long> Between(long least, long most)
    {
        var rungs = new List<long>();
        foreach (int mantissa in Mantissas)
            rungs.Add(Rung(least, mantissa));
        return rungs.FindAll(rung => rung <= most);
    }

    /// <summary>The rungs from a length up to the first power of two, the cheapest first.</summary>
    public static List<int> From(long length, QuickCost cost)
    {
        var rungs = new List<int>();
        var costs = new List<double>();
        foreach (long rung in Between(length, Math.Min(Rung(length, Mantissas[0]), int.MaxValue)))
        {
            double price = cost.OfDft((int)rung);
            int place = costs.FindLastIndex(other => other <= price) + 1;
            rungs.Insert(place, (int)rung);
            costs.Insert(place, price);
        }
        return rungs;
    }
}
