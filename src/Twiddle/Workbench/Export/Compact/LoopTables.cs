using System.Runtime.InteropServices;

namespace Twiddle.Export;

/// <summary>The two tables of a compact program. Entries that one already has in a row are not added again.</summary>
internal sealed class LoopTables
{
    public List<double> Constants { get; } = [];

    public List<long> Indices { get; } = [];

    /// <summary>Returns the place of the first.</summary>
    public int Add(double[] constants) => Add(Constants, constants);

    public int Add(long[] indices) => Add(Indices, indices);

    private int Add<TEntry>(List<TEntry> table, TEntry[] entries)
        where TEntry : IEquatable<TEntry>
    {
        int known = CollectionsMarshal.AsSpan(table).IndexOf(entries);
        if (known >= 0)
            return known;
        table.AddRange(entries);
        FloatingPointSource.CheckTables(Constants.Count + Indices.Count);
        return table.Count - entries.Length;
    }
}
