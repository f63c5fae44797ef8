using Twiddle.Code;

namespace Twiddle.Lowering;

/// <summary>Records which results may be written over the data that they are computed from.</summary>
internal sealed class Overwrites
{
    // A chain has one pass between each pair of neighbours, so a result stands for the pass that makes it.
    private readonly HashSet<Storage> forbidden = [];

    /// <summary>How many pieces of work each pass has.</summary>
    private readonly Dictionary<Storage, int> pieces = [];
    private readonly HashSet<Storage> doneRowByRow = [];

    /// <summary>
    /// Whether a pass goes between reals and complex numbers. In place, such a pass writes where it did not read, and
    /// yet is safe if each row has room for both.
    /// </summary>
    public static bool MayGoRowByRow(End source, End result) =>
        source is { Storages.Length: 1, IsReadTwice: false }
        && result.Storages.Length == 1 && source.Scope == result.Scope && source.IsReal != result.IsReal;

    /// <summary>Whether each iteration of the loops round some ports keeps to a run of memory of its own.</summary>
    /// <param name="ports">All that a row loads and stores.</param>
    /// <param name="insideRow">The loops that run along a row.</param>
    public static bool RowsLieApart(Port[] ports, LoopVariable[] insideRow)
    {
        if (Array.Exists(ports, port => port.IsNothing))
            return false;
        var inner = new List<LoopVariable>();
        Array.ForEach(insideRow, loop => loop.CollectVariables(inner));
        var slots = Stage.SlotsOf(ports);
        Index row = 0;
        foreach (var (atom, stride) in slots[0].Offset.Terms)
            row += atom is LoopVariable loop && !inner.Contains(loop) ? (Index)loop * stride : 0;

        long lowest = long.MaxValue, highest = long.MinValue;
        foreach (var slot in slots)
        {
            var inRow = slot.Offset + row * -1;
            lowest = Math.Min(lowest, inRow.Lowest);
            highest = Math.Max(highest, inRow.Highest);
        }
        var loops = Array.ConvertAll(row.Terms, term => new Dimension((int)term.Atom.Count, term.Stride));
        var run = new Dimension(int.CreateSaturating(highest - lowest + 1), 1);
        return loops.Length > 0 && Strides.AreNested([run, .. loops]);
    }

    /// <summary>Whether the pass that makes a result may write it over its own source.</summary>
    public bool Allows(Storage result) => !forbidden.Contains(result);

    public void Forbid(IEnumerable<Storage> results) => forbidden.UnionWith(results);

    /// <summary>Whether the pass that makes a result could write it over a source with the same start.</summary>
    public bool IsRowByRow(Storage result) => pieces.GetValueOrDefault(result) == 1 && doneRowByRow.Contains(result);

    /// <summary>
    /// Notes work on rows that lie apart, each of which is read before it is written. That is safe only if the pass has
    /// no other work, and reads the caller's input. If it gives false, the work is still to be noted.
    /// </summary>
    public bool TryNoteRows(End source, End result) =>
        !pieces.ContainsKey(result.Storages[0]) && doneRowByRow.Add(result.Storages[0])
        && source.Storages[0].Region == Region.Input && pieces.TryAdd(result.Storages[0], 1);

    /// <summary>
    /// Notes a piece of work that reads all its loads before it writes. It is safe if it writes only where it read.
    /// </summary>
    public void Note(End source, End result, Port[] loads, Port[] stores)
    {
        // The chains of different scopes never share memory.
        if (source.Scope != result.Scope)
            return;
        int count = pieces[result.Storages[0]] = pieces.GetValueOrDefault(result.Storages[0]) + 1;
        if (source.IsReadTwice || (count > 1 && doneRowByRow.Contains(result.Storages[0])))
            Forbid(result.Storages);
        if (Array.TrueForAll(result.Storages, forbidden.Contains))
            return;
        var read = Stage.SlotsOf(loads);
        var written = Stage.SlotsOf(stores);
        var storage = source.Storages[0];
        for (int i = 0; i < written.Count; i++)
        {
            bool isPastSource = storage.Region != Region.Input && written[i].Offset.Lowest >= storage.Scalars;
            if (!isPastSource && !forbidden.Contains(written[i].Storage) && !WasRead(written[i], read, likeliest: i))
                forbidden.Add(written[i].Storage);
        }
    }

    private static bool WasRead(Slot written, List<Slot> read, int likeliest)
    {
        for (int i = 0; i < read.Count; i++)
        {
            if (IsSamePlace(read[(likeliest + i) % read.Count], written))
                return true;
        }
        return false;
    }

    private static bool IsSamePlace(Slot read, Slot written) =>
        read.Offset.IsSameAs(written.Offset)
        && (read.Storage.Region == Region.InputImaginary) == (written.Storage.Region == Region.OutputImaginary);
}
