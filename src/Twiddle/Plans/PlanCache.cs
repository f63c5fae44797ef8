using System.Collections.Concurrent;
using Twiddle.Planning;

namespace Twiddle.Plans;

/// <summary>The transforms that the one-call methods offer.</summary>
internal enum Kind
{
    Complex,
    Real,
    Cosine,
    Sine,
    Hartley,
}

/// <summary>The plans behind the one-call methods. Past a limit in bytes, those that were used longest ago are dropped.</summary>
internal static class PlanCache
{
    /// <summary>The limit on code, tables and scratch. The newest plan stays even if it alone is larger, so that a loop over it plans once.</summary>
    public const long MostBytes = 64 << 20;

    private static readonly ConcurrentDictionary<long, Entry> Entries = new();
    private static readonly Lock Changing = new();
    private static long bytes;
    private static long additions;

    public static long Bytes => Volatile.Read(ref bytes);

    public static Direction Get<T>(Kind kind, int length, Normalization normalization, bool isInverse, string name, int type = 1)
    {
        if (normalization is < 0 or > Normalization.Forward)
            throw new ArgumentOutOfRangeException(nameof(normalization), $"{normalization} is not Backward, Ortho or Forward.");
        int variant = (((Directions.Checked(type) * 8 + (int)kind) * 4 + (int)normalization) * 2 + (isInverse ? 1 : 0)) * 2 + (typeof(T) == typeof(float) ? 1 : 0);
        long key = ((long)Problem.Checked(length, name) << 32) | (uint)variant << 20;
        if (!Entries.TryGetValue(key, out var entry))
            entry = Add(key, Start(length, normalization, Target.Of<T>(), kind, type, isInverse));

        // Time is counted in additions, so a steady stream of calls writes nothing that threads share.
        if (entry.LastUse != additions)
            entry.LastUse = additions;
        return entry.Direction;
    }

    public static void Clear()
    {
        lock (Changing)
        {
            Entries.Clear();
            bytes = 0;
        }
    }

    private static Direction Start(int length, Normalization normalization, Target target, Kind kind, int type, bool isInverse)
    {
        bool startsPrebuilt = Promotion.Suits(length, target);
        var direction = Plan(new([length], new() { Normalization = normalization }, target) { IsPrebuilt = startsPrebuilt }, kind, type, isInverse);
        if (startsPrebuilt)
            direction.StartPrebuilt();
        return direction;
    }

    private static Direction Plan(Problem problem, Kind kind, int type, bool isInverse) => kind switch
    {
        Kind.Complex => Directions.Complex(problem) is var both && isInverse ? both.Inverse : both.Forward,
        Kind.Real => Directions.Real(problem, isInverse),
        Kind.Hartley => Directions.Hartley(problem, isInverse),
        _ => Directions.Trigonometric(problem, kind == Kind.Sine, type, isInverse),
    };

    private static Entry Add(long key, Direction direction)
    {
        var entry = new Entry(direction, direction.Executable.RetainedBytes);
        lock (Changing)
        {
            if (Entries.TryGetValue(key, out var first))
                return first;
            while (bytes + entry.Bytes > MostBytes && !Entries.IsEmpty)
            {
                var oldest = Entries.MinBy(known => known.Value.LastUse);
                Entries.TryRemove(oldest);
                bytes -= oldest.Value.Bytes;
            }
            (Entries[key], bytes, entry.LastUse) = (entry, bytes + entry.Bytes, ++additions);
            return entry;
        }
    }

    private sealed class Entry(Direction direction, long bytes)
    {
        public Direction Direction => direction;

        public long Bytes => bytes;

        public long LastUse { get; set; }
    }
}
