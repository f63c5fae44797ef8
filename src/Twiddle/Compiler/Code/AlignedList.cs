using System.Collections;

namespace Twiddle.Code;

/// <summary>A table that is written where code will read it.</summary>
internal sealed unsafe class AlignedList<TEntry>(int count) : IReadOnlyList<TEntry>
    where TEntry : unmanaged
{
    public AlignedMemory Memory { get; } = AlignedMemory.Cleared((long)count * sizeof(TEntry));

    public int Count => count;

    /// <summary>It lasts as long as this list does.</summary>
    public Span<TEntry> Entries => new(Memory.Start, count);

    public TEntry this[int index]
    {
        get
        {
            var entry = Entries[index];
            GC.KeepAlive(this);
            return entry;
        }
    }

    public IEnumerator<TEntry> GetEnumerator() =>
        Enumerable.Range(0, count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
