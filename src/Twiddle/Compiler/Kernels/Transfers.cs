using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>A vector and the address of each of its lanes; null for a lane that is not used.</summary>
internal sealed class Transfer(Address?[] addresses, Expression? value = null)
{
    public Address?[] Addresses => addresses;

    public Expression? Value { get; set; } = value;
}

/// <summary>
/// Moves vectors whose lanes lie anywhere in memory, with few and wide accesses. Two vectors whose lanes are neighbours
/// in memory are zipped into two with runs twice as long; rounds of that make every transposition and de-interleaving.
/// What is then still scattered moves by halves.
/// </summary>
internal sealed class Transfers(Graph graph)
{
    private const int Avx512Bytes = 64;

    private int GranuleLanes => graph.Target.GranuleLanes;

    /// <summary>Sets the value of each vector to what is loaded from its addresses.</summary>
    public void Load(List<Transfer> vectors, int run)
    {
        int width = vectors.Count == 0 ? 0 : vectors[0].Addresses.Length;
        if (graph.Target.Machine.HasStridedAccess)
        {
            vectors.ForEach(vector => vector.Value = LongVectors.Load(graph, vector.Addresses));
            return;
        }

        // Inserting the upper half of 256 bits as it is loaded is cheaper than a shuffle across the halves.
        if (run >= width || (run == GranuleLanes && width == 2 * run))
        {
            vectors.ForEach(vector => vector.Value = LoadPieces(vector.Addresses, width));
            return;
        }
        var (zipped, pairs) = Zip(vectors, run);
        Load(zipped, 2 * run);
        foreach (var (first, second, low, high, order) in pairs)
        {
            first.Value = graph.Shuffle(lane => Array.IndexOf(order, lane), low.Value!, high.Value!);
            second.Value = graph.Shuffle(lane => Array.IndexOf(order, width + lane), low.Value!, high.Value!);
        }
    }

    /// <summary>Adds to a list the stores that put each vector at its addresses.</summary>
    public void Store(List<Transfer> vectors, int run, List<Expression> stores)
    {
        int width = vectors.Count == 0 ? 0 : vectors[0].Addresses.Length;
        if (graph.Target.Machine.HasStridedAccess)
        {
            vectors.ForEach(vector => stores.Add(LongVectors.Store(graph, vector.Addresses, vector.Value!)));
            return;
        }
        if (run >= width)
        {
            vectors.ForEach(vector => StorePieces(vector.Addresses, vector.Value!, stores));
            return;
        }
        var (zipped, pairs) = Zip(vectors, run);
        foreach (var (first, second, low, high, order) in pairs)
        {
            low.Value = graph.Shuffle(lane => order[lane], first.Value!, second.Value!);
            high.Value = graph.Shuffle(lane => order[width + lane], first.Value!, second.Value!);
        }
        Store(zipped, 2 * run, stores);
    }

    private static bool IsRun(ReadOnlySpan<Address?> addresses)
    {
        for (int i = 0; i < addresses.Length; i++)
        {
            if (addresses[i]?.IsPast(addresses[0]!, i) != true)
                return false;
        }
        return true;
    }

    private static bool IsUnused(Address?[] addresses) => Array.TrueForAll(addresses, address => address is null);

    /// <summary>Whether the first vector is made of runs that the second carries on.</summary>
    private static bool AreNeighbours(Address?[] first, Address?[] second, int run)
    {
        for (int i = 0; i < first.Length; i++)
        {
            bool carriesOn = first[i] is { } address ? second[i]?.IsPast(address, run) == true : second[i] is null;
            bool startsRun = i % run == 0 && first[i] is not null;
            if (!carriesOn || (startsRun && !IsRun(first.AsSpan(i, run))))
                return false;
        }
        return first[run] is not null && first[run] != second[0];
    }

    private (List<Transfer> Zipped, List<Pair> Pairs) Zip(List<Transfer> vectors, int run)
    {
        var pairs = new List<Pair>();
        var zipped = vectors.FindAll(vector => vector.Addresses[0] is null);
        var waiting = vectors.FindAll(vector => vector.Addresses[0] is not null);
        waiting.Sort((a, b) => StartOf(b).CompareTo(StartOf(a)));
        while (waiting.Count > 0)
        {
            var first = waiting[^1];
            waiting.RemoveAt(waiting.Count - 1);
            int partner = waiting.FindLastIndex(other =>
                StartOf(other) == StartOf(first) + run && AreNeighbours(first.Addresses, other.Addresses, run));
            if (partner < 0)
            {
                zipped.Add(first);
                continue;
            }
            var pair = PairOf(first, waiting[partner], run);
            waiting.RemoveAt(partner);
            pairs.Add(pair);
            zipped.AddRange(pair.Low, pair.High);
        }
        return (zipped, pairs);
    }

    private static long StartOf(Transfer vector) => vector.Addresses[0]!.Offset;

    private Pair PairOf(Transfer first, Transfer second, int run)
    {
        int width = first.Addresses.Length;

        // Shuffles within 128-bit granules are the cheapest; but where any shuffle is one instruction, dense data needs
        // only one round.
        bool hasAnyShuffle = graph.Target.Machine.HasAvx512 && width * graph.Target.ScalarBytes == Avx512Bytes;
        bool takesOneRound = hasAnyShuffle && first.Addresses[run] == second.Addresses[0]! + run;
        int[] order = ZipOrder(width, run, span: run < GranuleLanes && !takesOneRound ? GranuleLanes : width);
        Address?[] low = new Address?[width], high = new Address?[width];
        for (int i = 0; i < order.Length; i++)
            (i < width ? low : high)[i % width] = (order[i] < width ? first : second).Addresses[order[i] % width];
        return new(first, second, new(low), new(high), order);
    }

    /// <summary>
    /// For each lane of the two results, the lane of the two sources that it takes: runs alternate, within each span.
    /// </summary>
    private static int[] ZipOrder(int width, int run, int span)
    {
        int[] order = new int[2 * width];
        for (int i = 0; i < order.Length; i++)
        {
            var (result, lane) = Math.DivRem(i, width);
            int place = lane % span;
            int source = place / run % 2;

            // The first result takes from the lower half of each span, and the second from the upper.
            int halfStart = lane - place + result * (span / 2);
            order[i] = source * width + halfStart + place / (2 * run) * run + place % run;
        }
        return order;
    }

    private Expression LoadPieces(Address?[] addresses, int width)
    {
        int count = addresses.Length, half = count / 2;
        if (IsUnused(addresses))
            return graph.Constant(width, 0, 0);
        if (IsRun(addresses))
            return graph.Load(addresses[0]!, count, width);
        if (Array.TrueForAll(addresses, address => address == addresses[0]))
            return graph.Broadcast(addresses[0]!, width);
        if (count > GranuleLanes)
        {
            var lower = LoadPieces(addresses[..half], half);
            return graph.Make(Operation.Concatenate, lower, LoadPieces(addresses[half..], half));
        }
        var low = LoadPieces(addresses[..half], width);
        if (IsUnused(addresses[half..]))
            return low;
        int[] order = ZipOrder(width, half, width);
        return graph.Shuffle(lane => order[lane], low, LoadPieces(addresses[half..], width));
    }

    private void StorePieces(Address?[] addresses, Expression value, List<Expression> stores)
    {
        int count = addresses.Length, half = count / 2;
        if (IsUnused(addresses))
            return;
        if (IsRun(addresses))
        {
            stores.Add(graph.Store(addresses[0]!, count, value));
            return;
        }
        bool isWide = count > GranuleLanes;
        var low = isWide ? graph.Make(Operation.LowerHalf, value) : value;
        StorePieces(addresses[..half], low, stores);
        var high = isWide ? graph.Make(Operation.UpperHalf, value) : graph.Shuffle(lane => lane ^ half, value);
        StorePieces(addresses[half..], high, stores);
    }

    private sealed record Pair(Transfer First, Transfer Second, Transfer Low, Transfer High, int[] Order);
}
