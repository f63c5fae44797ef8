using System.Runtime.CompilerServices;
using Twiddle.Runtime;

namespace Twiddle.Planning;

/// <summary>Something that is made once and kept: a plan, a formula's code, a table, or a window's weights.</summary>
internal interface IKept
{
    long Bytes { get; }

    /// <summary>Whether it is to be found only while something else holds it.</summary>
    bool IsHeldElsewhere => false;
}

/// <summary>
/// All that the library keeps between calls. Past a limit in bytes, it drops what has not been used for longest.
/// Finding something neither locks nor allocates.
/// </summary>
internal static class Cache
{
    public const long MostBytes = 128 << 20;

    /// <summary>
    /// Anything larger is found again only until the collector takes it, so one large job leaves nothing behind.
    /// </summary>
    public const long LargestHeld = MostBytes / 2;

    /// <summary>What an entry takes with its key and its small objects. It also bounds the number of entries.</summary>
    private const int EntryBytes = 4 << 10;

    /// <summary>A power of two. A concurrent dictionary would take longer to load than the first transform.</summary>
    private const int BucketCount = 1 << 12;

    private static readonly Lock Changing = new();
    private static readonly Entry?[] Buckets = new Entry?[BucketCount];

    /// <summary>Every entry, in the order in which they come up to be dropped.</summary>
    private static readonly Queue<Entry> Turns = new();

    private static long bytes;

    public static long Bytes => Volatile.Read(ref bytes);

    /// <summary>What is kept under a key. If nothing is, it is made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TValue Get<TKey, TValue>(in TKey key, Func<TKey, TValue> make)
        where TKey : struct, IEquatable<TKey>
        where TValue : class, IKept => Unsafe.As<TValue?>(Find(key)) ?? Make(key, make);

    /// <summary>Null if nothing is kept under a key. All values under one type of key have one type.</summary>
    public static IKept? Find<TKey>(in TKey key)
        where TKey : struct, IEquatable<TKey>
    {
        int hash = key.GetHashCode();
        for (var entry = Volatile.Read(ref BucketOf(hash)); entry is not null; entry = entry.Next)
        {
            if (entry.Hash == hash && entry is Entry<TKey> known && known.Key.Equals(key) && known.Use() is { } value)
                return value;
        }
        return null;
    }

    /// <summary>Gives the value that is kept, which is another if a second thread was quicker.</summary>
    public static TValue Add<TKey, TValue>(TKey key, TValue value)
        where TKey : struct, IEquatable<TKey>
        where TValue : class, IKept
    {
        var added = new Entry<TKey>(key, value);
        return Uninterrupted.Run(() =>
        {
            lock (Changing)
            {
                if (Find(key) is TValue first)
                    return first;
                Admit(added);
                return value;
            }
        });
    }

    public static void Clear() => Uninterrupted.Run(() =>
    {
        lock (Changing)
        {
            Array.Clear(Buckets);
            Turns.Clear();
            return bytes = 0;
        }
    });

    private static TValue Make<TKey, TValue>(TKey key, Func<TKey, TValue> make)
        where TKey : struct, IEquatable<TKey>
        where TValue : class, IKept => Add(key, Uninterrupted.Run(() => make(key)));

    private static ref Entry? BucketOf(int hash) =>
        ref Buckets[(hash ^ (hash >> 12) ^ (hash >> 24)) & (BucketCount - 1)];

    /// <summary>An entry that has been used since its last turn gets another.</summary>
    private static void Admit(Entry added)
    {
        for (int spared = 0; bytes + added.Bytes > MostBytes;)
        {
            var oldest = Turns.Dequeue();
            if (oldest.WasUsed && spared++ <= Turns.Count)
            {
                oldest.WasUsed = false;
                Turns.Enqueue(oldest);
            }
            else
            {
                Drop(oldest);
            }
        }
        added.Next = BucketOf(added.Hash);
        Volatile.Write(ref BucketOf(added.Hash), added);
        Turns.Enqueue(added);
        bytes += added.Bytes;
    }

    /// <summary>A reader that stands on the entry can still go on from it.</summary>
    private static void Drop(Entry dropped)
    {
        ref var link = ref BucketOf(dropped.Hash);
        while (link != dropped)
            link = ref link!.Next;
        link = dropped.Next;
        bytes -= dropped.Bytes;
    }

    private abstract class Entry
    {
        public Entry? Next;

        private readonly IKept? held;
        private readonly WeakReference<IKept>? unheld;

        protected Entry(int hash, IKept value)
        {
            Hash = hash;
            if (value.Bytes <= LargestHeld && !value.IsHeldElsewhere)
                held = value;
            else
                unheld = new(value);
            Bytes = EntryBytes + (held?.Bytes ?? 0);
        }

        public int Hash { get; }

        public long Bytes { get; }

        public bool WasUsed { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public IKept? Use()
        {
            // A steady stream of calls writes nothing that threads share.
            if (!WasUsed)
                WasUsed = true;
            return held ?? (unheld!.TryGetTarget(out var value) ? value : null);
        }
    }

    private sealed class Entry<TKey>(TKey key, IKept value) : Entry(key.GetHashCode(), value)
        where TKey : struct
    {
        public readonly TKey Key = key;
    }
}
