using Twiddle.Code;
using Twiddle.Runtime;

namespace Twiddle.Plans;

/// <summary>Something that a job makes once and keeps: a formula's code, or a window's weights.</summary>
internal interface IKept
{
    long Bytes { get; }
}

/// <summary>
/// What convolutions and spectra keep between calls. Past a limit, what was used longest ago is dropped.
/// </summary>
internal static class JobCache
{
    public const long MostBytes = 64 << 20;

    /// <summary>The entries are searched one by one.</summary>
    private const int MostEntries = 64;

    /// <summary>So many stay even if they are larger than the limit, since one job may need that many.</summary>
    private const int FewestEntries = 3;

    private static readonly Lock Changing = new();

    // Never changed once it is here, so readers need no lock.
    private static volatile Entry[] entries = [];

    private static volatile ScratchPool? scratch;
    private static long additions;

    /// <summary>The buffers that jobs work in.</summary>
    public static ScratchPool Scratch => scratch ??= new(leastBytes: 0);

    /// <summary>What is kept under a key. If nothing is, it is made. Finding it allocates nothing.</summary>
    public static TValue Get<TKey, TValue>(in TKey key, Func<TKey, TValue> make)
        where TKey : IEquatable<TKey>
        where TValue : class, IKept
    {
        return Find<TKey, TValue>(key) ?? Add(key, make);
    }

    public static void Clear() => Uninterrupted.Run(() =>
    {
        lock (Changing)
        {
            scratch = null;
            return entries = [];
        }
    });

    private static TValue? Find<TKey, TValue>(in TKey key)
        where TKey : IEquatable<TKey>
        where TValue : class, IKept
    {
        foreach (var entry in entries)
        {
            if (entry is not Entry<TKey, TValue> known || !known.Key.Equals(key))
                continue;

            // Time is counted in additions, so a steady stream of calls writes nothing that threads share.
            if (entry.LastUse != additions)
                entry.LastUse = additions;
            return known.Value;
        }
        return null;
    }

    private static TValue Add<TKey, TValue>(TKey key, Func<TKey, TValue> make)
        where TKey : IEquatable<TKey>
        where TValue : class, IKept => Uninterrupted.Run(() =>
    {
        var added = new Entry<TKey, TValue>(key, make(key));
        lock (Changing)
        {
            if (Find<TKey, TValue>(key) is { } first)
                return first;
            added.LastUse = ++additions;
            var kept = new List<Entry>(entries) { added };
            while (IsTooMuch(kept))
                DropOldest(kept);
            entries = [.. kept];
            return added.Value;
        }
    });

    private static bool IsTooMuch(List<Entry> kept) =>
        kept.Count > FewestEntries && (kept.Count > MostEntries || kept.Sum(entry => entry.Bytes) > MostBytes);

    private static void DropOldest(List<Entry> kept) => kept.Remove(kept.MinBy(entry => entry.LastUse)!);

    private abstract class Entry(long bytes)
    {
        public long Bytes => bytes;

        public long LastUse { get; set; }
    }

    private sealed class Entry<TKey, TValue>(TKey key, TValue value) : Entry(value.Bytes)
        where TValue : IKept
    {
        public TKey Key { get; } = key;

        public TValue Value { get; } = value;
    }
}
