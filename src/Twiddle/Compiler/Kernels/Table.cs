using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>
/// The entries of one column for a run of iterations of the vector loop. Iteration i has place i mod PerCell in the
/// cell that starts (i / PerCell) · Pitch entries on.
/// </summary>
internal readonly ref struct ColumnRun<TEntry>(Span<TEntry> entries, int count, int perCell, int pitch)
{
    public readonly Span<TEntry> Entries = entries;
    public readonly int Count = count;
    public readonly int PerCell = perCell;
    public readonly int Pitch = pitch;
}

/// <summary>
/// Values that depend on some of a sweep's loops, laid out in the order in which they are read: a row for each
/// iteration, or for each vector of iterations, and in it a column for each value that the block needs.
/// </summary>
internal sealed class Table<TEntry>(int stream, List<LoopVariable> loops, Vectorization vectorization)
    where TEntry : unmanaged
{
    private readonly List<Column> columns = [];
    private readonly long[] steps = new long[loops.Count];
    private int rowLength;

    /// <summary>Writes a run of a column, which starts at the present values of the loop variables.</summary>
    public delegate void Writer(ColumnRun<TEntry> run);

    public int Stream => stream;

    /// <summary>The loops, outermost first.</summary>
    public List<LoopVariable> Loops => loops;

    public bool VariesAcrossLanes => loops.Contains(vectorization.Loop);

    public long Rows
    {
        get
        {
            long rows = 1;
            foreach (var loop in loops)
                rows *= vectorization.StepsOf(loop);
            return rows;
        }
    }

    /// <summary>Adds a column, and returns its offset in a row.</summary>
    public int Add(int length, Writer write)
    {
        columns.Add(new(rowLength, write));
        rowLength += length;
        return rowLength - length;
    }

    /// <summary>Sets the steps of the table's stream, once it has all its columns. Returns its length.</summary>
    public long LayOut(StreamPath path)
    {
        long size = rowLength;
        for (int i = loops.Count - 1; i >= 0; i--)
        {
            steps[i] = size;
            path.Travel += (Lowering.Index)loops[i] * size;
            size *= vectorization.StepsOf(loops[i]);
        }
        return size;
    }

    public void Fill(Span<TEntry> table) => Fill(table, depth: 0);

    /// <summary>
    /// Runs through the loops from some depth inwards, but for the vector loop, which the writers run.
    /// </summary>
    private void Fill(Span<TEntry> table, int depth)
    {
        if (depth == loops.Count)
        {
            WriteRuns(table);
        }
        else if (loops[depth] == vectorization.Loop)
        {
            Fill(table, depth + 1);
        }
        else
        {
            for (long value = 0; value < loops[depth].Count; value++)
            {
                loops[depth].Value = value;
                Fill(table[(int)(value * steps[depth])..], depth + 1);
            }
        }
    }

    private void WriteRuns(Span<TEntry> table)
    {
        int depth = loops.IndexOf(vectorization.Loop);
        int count = depth < 0 ? 1 : (int)vectorization.Count;
        int pitch = depth < 0 ? 0 : (int)steps[depth];
        foreach (var column in columns)
        {
            vectorization.Loop.Value = vectorization.First;
            column.Write(new(table[column.Offset..], count, vectorization.Iterations, pitch));
        }
    }

    private sealed record Column(int Offset, Writer Write);
}
