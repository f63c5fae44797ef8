using Twiddle.Code;
using Twiddle.Lowering;
using Index = Twiddle.Lowering.Index;

namespace Twiddle.Kernels;

/// <summary>
/// All that one sweep or call reads and writes: its streams of data, its factors and its tables of indices.
/// </summary>
internal sealed class SweepMemory
{
    private readonly Vectorization vectorization;
    private readonly Tables<double> constants;
    private readonly LoopVariable[] loops;
    private readonly List<Lookup> lookups = [];
    private Tables<long>? indices;

    /// <param name="loops">All the loops round the block, outermost first.</param>
    /// <param name="vectorization">How the block's lanes are filled.</param>
    /// <param name="spectra">Computes the entries of filters.</param>
    /// <param name="isForShippedKernel">
    /// Whether the block was made beforehand, and so reads every table in one way.
    /// </param>
    public SweepMemory(
        LoopVariable[] loops, Vectorization vectorization, SpectrumSource spectra, bool isForShippedKernel = false)
    {
        this.loops = loops;
        this.vectorization = vectorization;
        Streams = new(vectorization);
        constants = new(Region.Constants, Streams, loops, vectorization);
        Factors = new(constants, vectorization, spectra, isForShippedKernel);
    }

    public Streams Streams { get; }

    public FactorTables Factors { get; }

    /// <summary>Where a slot is in each iteration of a vector.</summary>
    public Func<int, Address> AddressesOf(Slot slot)
    {
        var first = Streams.AddressOf(slot);
        long stride = slot.Offset.StrideOf(vectorization.Loop);
        var lookedUp = slot.Offset.LookedUp;
        if (lookedUp.IsConstant)
            return iteration => first + stride * iteration;
        return iteration => (first + stride * iteration) with { Index = IndexOf(lookedUp, iteration) };
    }

    /// <summary>Where the value of a looked-up offset is, for one iteration of a vector.</summary>
    public Address IndexOf(Index offset, int iteration)
    {
        indices ??= new(Region.Indices, Streams, loops, vectorization);
        var table = indices.Over(Streams.VariablesOf(offset));
        var known = lookups.Find(lookup => lookup.Offset.IsSameAs(offset));
        if (known is null)
        {
            int length = table.VariesAcrossLanes ? vectorization.Iterations : 1;
            known = new(offset, new(table.Stream, table.Add(length, run => WriteIndices(offset, run))));
            lookups.Add(known);
        }
        return known.Column + (table.VariesAcrossLanes ? iteration : 0);
    }

    /// <summary>Appends the tables to those of the routine, which settles the paths of their streams.</summary>
    public void PlaceTables(RoutineTables routine)
    {
        constants.Place(routine.Constants);
        indices?.Place(routine.Indices);
    }

    private void WriteIndices(Index offset, ColumnRun<long> run)
    {
        for (int first = 0, cell = 0; first < run.Count; first += run.PerCell, cell += run.Pitch)
        {
            for (int i = 0; i < Math.Min(run.PerCell, run.Count - first); i++, vectorization.Loop.Value++)
                run.Entries[cell + i] = offset.Current;
        }
    }

    private sealed record Lookup(Index Offset, Address Column);
}
