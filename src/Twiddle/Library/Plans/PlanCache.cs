using Twiddle.Lowering;
using Twiddle.Planning;
using Twiddle.Rules;
using Twiddle.Runtime;

namespace Twiddle.Plans;

/// <summary>
/// The plans behind the one-call methods. Past a limit in bytes, those that were used longest ago are dropped.
/// </summary>
internal static class PlanCache
{
    /// <summary>
    /// The limit on code, tables and scratch. The two newest plans stay even if they are larger, so that a loop there
    /// and back plans once.
    /// </summary>
    public const long MostBytes = 64 << 20;

    /// <summary>Room for the code that a plan on the shipped kernels may later get.</summary>
    private const long CodeBytes = 32 << 10;

    // How many values each digit of a key can take.
    private const int Kinds = 16;
    private const int Normalizations = 4;

    private static readonly Lock Changing = new();

    // Never changed once it is here, so readers need no lock. A concurrent dictionary would take longer to load than
    // the first transform.
    private static volatile Dictionary<long, Entry> entries = [];
    private static long bytes;
    private static long additions;

    public static long Bytes => Volatile.Read(ref bytes);

    public static Direction Get<T>(
        Kind kind, int length, Normalization normalization, bool isInverse, string name, int type = 1)
    {
        if (normalization is < 0 or > Normalization.Forward)
            throw new ArgumentOutOfRangeException(
                nameof(normalization), $"{normalization} is not Backward, Ortho or Forward.");
        int variant = Directions.Checked(type) * Kinds + (int)kind;
        variant = variant * Normalizations + (int)normalization;
        variant = variant * 2 + (isInverse ? 1 : 0);
        variant = variant * 2 + (typeof(T) == typeof(float) ? 1 : 0);

        // A key's hash is its two halves combined, so the variant lies above the bits of common lengths.
        long key = ((long)Problem.Checked(length, name) << 32) | (uint)variant << 20;
        if (!entries.TryGetValue(key, out var entry))
            entry = Add(key, length, normalization, Target.Of<T>(), kind, type, isInverse);

        // Time is counted in additions, so a steady stream of calls writes nothing that threads share.
        if (entry.LastUse != additions)
            entry.LastUse = additions;
        return entry.Direction;
    }

    public static void Clear()
    {
        lock (Changing)
        {
            entries = [];
            bytes = 0;
        }
    }

    private static Direction Start(
        int length, Normalization normalization, Target target, Kind kind, int type, bool isInverse)
    {
        bool startsPrebuilt = Promotion.Suits(length, target);
        bool isPlain = kind == Kind.Complex && !isInverse && normalization == Normalization.Backward;
        Direction direction;
        if (startsPrebuilt && isPlain && BuiltPlans.IsEmpty)
        {
            direction = PlainForward(length, target);
        }
        else
        {
            var options = new PlanOptions { Normalization = normalization };
            var problem = new Problem([length], options, target) { IsPrebuilt = startsPrebuilt };
            direction = Directions.Of(problem, kind, type, isInverse);
        }
        if (startsPrebuilt && direction.Built is null)
            direction.StartPrebuilt();
        return direction;
    }

    /// <summary>
    /// The commonest first call has no options to check and no scale, and each method that it avoids is one less for
    /// the JIT.
    /// </summary>
    private static Direction PlainForward(int length, Target target)
    {
        var formula = Planners.ForShippedKernels(target).Fit(F(length), Site.Alone);
        var data = new Operand(DataLayout.Complex, length);
        return new(formula, data, data, target);
    }

    private static Entry Add(
        long key, int length, Normalization normalization, Target target, Kind kind, int type, bool isInverse) =>
        Uninterrupted.Run(() => Add(key, Start(length, normalization, target, kind, type, isInverse)));

    private static Entry Add(long key, Direction direction)
    {
        long room = direction.Executable.RetainedBytes + (direction.AwaitsPromotion ? CodeBytes : 0);
        var entry = new Entry(direction, room);
        lock (Changing)
        {
            if (entries.TryGetValue(key, out var first))
                return first;
            var kept = new Dictionary<long, Entry>(entries);
            while (kept.Count > 1 && bytes + entry.Bytes > MostBytes)
                DropOldest(kept);
            entry.LastUse = ++additions;
            bytes += entry.Bytes;
            kept[key] = entry;
            entries = kept;
            return entry;
        }
    }

    private static void DropOldest(Dictionary<long, Entry> kept)
    {
        var (key, oldest) = kept.MinBy(known => known.Value.LastUse);
        kept.Remove(key);
        bytes -= oldest.Bytes;
    }

    private sealed class Entry(Direction direction, long bytes)
    {
        public Direction Direction => direction;

        public long Bytes => bytes;

        public long LastUse { get; set; }
    }
}
