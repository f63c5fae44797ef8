using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>A sweep's tables in one region: one for each set of loops that something depends on.</summary>
internal sealed class Tables<TEntry>(Region region, Streams streams, LoopVariable[] loops, Vectorization vectorization)
    where TEntry : unmanaged
{
    private readonly List<Table<TEntry>> tables = [];

    public Table<TEntry> Over(List<LoopVariable> variables)
    {
        List<LoopVariable> ordered = [.. Array.FindAll(loops, variables.Contains)];
        var table = tables.Find(known => known.Loops.SequenceEqual(ordered));
        if (table is null)
        {
            table = new(streams.Open(region), ordered, vectorization);
            tables.Add(table);
        }
        return table;
    }

    public void Place(TableShelf<TEntry> shelf)
    {
        foreach (var table in tables)
            shelf.Place(table, streams.Paths[table.Stream]);
    }
}
