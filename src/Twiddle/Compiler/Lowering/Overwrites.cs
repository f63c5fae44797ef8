using Twiddle.Code;

namespace Twiddle.Lowering;

/// <summary>Records which results may be written over the data that they are computed from.</summary>
internal sealed class Overwrites
{
    // A chain has one pass between each pair of neighbours, so a result stands for the pass that makes it.
    private readonly HashSet<Storage> forbidden = [];

    /// <summary>Whether the pass that makes a result may write it over its own source.</summary>
    public bool Allows(Storage result) => !forbidden.Contains(result);

    public void Forbid(IEnumerable<Storage> results) => forbidden.UnionWith(results);

    /// <summary>
    /// Notes a piece of work that reads all its loads before it writes. It is safe if it writes only where it read.
    /// </summary>
    public void Note(End source, End result, Port[] loads, Port[] stores)
    {
        // The chains of different scopes never share memory.
        if (source.Scope != result.Scope)
            return;
        if (source.IsReadTwice)
            Forbid(result.Storages);
        var read = Stage.SlotsOf(loads);
        foreach (var written in Stage.SlotsOf(stores))
        {
            var storage = source.Storages[0];
            bool isPastSource = storage.Region != Region.Input && written.Offset.Lowest >= storage.Scalars;
            if (!isPastSource && !read.Exists(slot => IsSamePlace(slot, written)))
                forbidden.Add(written.Storage);
        }
    }

    private static bool IsSamePlace(Slot read, Slot written) =>
        read.Offset.IsSameAs(written.Offset)
        && (read.Storage.Region == Region.InputImaginary) == (written.Storage.Region == Region.OutputImaginary);
}
