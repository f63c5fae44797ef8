using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>The tables of a whole routine, to which each of its stages adds its own.</summary>
/// <param name="Target">What the routine is for.</param>
/// <param name="Spectra">Computes the entries of filters.</param>
internal sealed record RoutineTables(Target Target, SpectrumSource Spectra)
{
    public TableShelf<double> Constants { get; } = new(Target.ScalarsPerLine);

    public TableShelf<long> Indices { get; } = new(entriesPerLine: 1);
}

/// <summary>
/// The tables of one region, one after another. They are filled last, when the size of the region is known.
/// </summary>
internal sealed class TableShelf<TEntry>(int entriesPerLine)
    where TEntry : unmanaged
{
    private readonly List<Placed> tables = [];
    private long length;

    /// <summary>Gives a table a place on a cache line, and sets its stream's path.</summary>
    public void Place(Table<TEntry> table, StreamPath path)
    {
        path.Start = Integers.RoundUp(length, entriesPerLine);
        tables.Add(new(table, path.Start));

        // One line to spare lets a load start a scalar into the last vector.
        length = path.Start + table.LayOut(path) + entriesPerLine;
    }

    public IReadOnlyList<TEntry> Fill()
    {
        if (length > Array.MaxLength)
            throw new ArgumentException($"The formula's tables need more than the limit of {Array.MaxLength} entries.");
        if (length == 0)
            return [];
        var list = new AlignedList<TEntry>((int)length);
        foreach (var placed in tables)
            placed.Table.Fill(list.Entries[(int)placed.Start..]);
        return list;
    }

    private sealed record Placed(Table<TEntry> Table, long Start);
}
