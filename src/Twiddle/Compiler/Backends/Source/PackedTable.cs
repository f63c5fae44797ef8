using System.Runtime.InteropServices;
using Twiddle.Code;

namespace Twiddle.Backends.Source;

/// <summary>
/// Takes the padding out of a routine's tables. A plan keeps each on cache lines of its own, and has an imaginary part
/// even for a real factor. What is left is the entries that some block reads, and equal tables are kept once.
/// </summary>
internal static class PackedTable
{
    /// <summary>
    /// A run of at least this many vectors is worth the few entries that make it start on a whole vector.
    /// </summary>
    private const int VectorsWorthAligning = 64;

    /// <summary>Gives the packed entries, and points the blocks' places at them.</summary>
    public static List<TEntry> Pack<TEntry>(List<TEntry> entries, Region array, List<PlacedBlock> blocks, int lanes)
        where TEntry : unmanaged, IEquatable<TEntry>
    {
        var reads = (
            from block in blocks
            from address in block.Addresses
            let place = block.Places[address]
            where place.Array == array
            orderby place.Lowest
            let end = (int)place.Highest + block.Lengths[address]
            select new Read(block, address, (int)place.Lowest, end)).ToList();

        var packed = new List<TEntry>();
        var runsByLength = new Dictionary<int, List<int>>();
        foreach (var run in RunsOf(reads).OrderBy(run => run.Length % lanes != 0))
        {
            var rows = new Rows(run);
            TEntry[] values = [.. entries.Slice(run.Start, run.Length).Where((_, offset) => rows.IsRead(offset))];
            var alike = CollectionsMarshal.GetValueRefOrAddDefault(runsByLength, values.Length, out _) ??= [];
            int start = Find(packed, alike, values);
            if (start < 0)
            {
                while (values.Length >= VectorsWorthAligning * lanes && packed.Count % lanes != 0)
                    packed.Add(default);
                alike.Add(start = packed.Count);
                packed.AddRange(values);
            }
            foreach (var (block, address, _, _) in run.Reads)
                block.Places[address] = rows.Moved(block.Places[address], start);
        }
        return packed;
    }

    private static int Find<TEntry>(List<TEntry> packed, List<int> starts, ReadOnlySpan<TEntry> values)
        where TEntry : IEquatable<TEntry>
    {
        foreach (int start in starts)
        {
            if (CollectionsMarshal.AsSpan(packed)[start..].StartsWith(values))
                return start;
        }
        return -1;
    }

    /// <summary>Joins the reads that touch or overlap. They come in the order of their starts.</summary>
    private static List<Run> RunsOf(List<Read> reads)
    {
        var runs = new List<Run>();
        foreach (var read in reads)
        {
            if (runs.Count == 0 || read.Start > runs[^1].Start + runs[^1].Length)
                runs.Add(new(read.Start));
            runs[^1].Length = Math.Max(runs[^1].Length, read.End - runs[^1].Start);
            runs[^1].Reads.Add(read);
        }
        return runs;
    }

    private sealed record Read(PlacedBlock Block, Address Address, int Start, int End);

    /// <summary>A run as the rows that its loops step over, and which columns of them are read.</summary>
    private sealed class Rows
    {
        private readonly int start;
        private readonly bool[] isRead;

        public Rows(Run run)
        {
            start = run.Start;
            var steps = run.Reads.SelectMany(read => read.Block.Places[read.Address].Terms, (_, term) => term.Factor);
            isRead = new bool[Math.Max(1, steps.Select(Math.Abs).Aggregate(0L, Integers.Gcd))];
            foreach (var (block, address, first, _) in run.Reads)
            {
                for (int lane = 0; lane < block.Lengths[address]; lane++)
                    isRead[(first - start + lane) % isRead.Length] = true;
            }
        }

        public bool IsRead(int offset) => isRead[offset % isRead.Length];

        /// <summary>A place in the run, once that has lost its unread columns and starts elsewhere.</summary>
        public Place Moved(Place place, int newStart)
        {
            int kept = isRead.AsSpan().Count(true);
            var (row, column) = Math.DivRem((int)place.Constant - start, isRead.Length);
            return place with
            {
                Constant = newStart + row * kept + isRead.AsSpan(0, column).Count(true),
                Terms = Array.ConvertAll(place.Terms, term => (term.Factor / isRead.Length * kept, term.Counter)),
            };
        }
    }

    private sealed class Run(int start)
    {
        public int Start => start;

        public int Length { get; set; }

        public List<Read> Reads { get; } = [];
    }
}
