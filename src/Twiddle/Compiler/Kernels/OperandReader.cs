using Twiddle.Code;
using Twiddle.Lowering;

namespace Twiddle.Kernels;

/// <summary>
/// Reads the factors that arrive at run time into the vectors of one block. They lie in the caller's order, not in the
/// order of reading as a table does, so they are moved as data is, and all together so that neighbours can be zipped.
/// </summary>
/// <param name="graph">The block.</param>
/// <param name="vectorization">How its lanes are filled.</param>
/// <param name="iterations">The iterations of the vector loop that it runs.</param>
/// <param name="addressesOf">Where a slot is in each of those iterations.</param>
internal sealed class OperandReader(
    Graph graph, Vectorization vectorization, int iterations, Func<Slot, Func<int, Address>> addressesOf)
{
    private readonly Dictionary<Factor, Transfer[]> loaded = [];
    private readonly LaneOrder order = new(graph, iterations, vectorization.Unit);

    private int Unit => vectorization.Unit;

    private int Width => order.Width;

    public void Load(IEnumerable<Factor> factors)
    {
        var transfers = new List<Transfer>();
        foreach (var factor in factors)
        {
            if (loaded.ContainsKey(factor))
                continue;
            loaded[factor] = TransfersOf(factor);
            transfers.AddRange(loaded[factor]);
        }
        new Transfers(graph).Load(transfers.FindAll(transfer => transfer.Value is null), Unit);
    }

    /// <summary>
    /// Of a complex operand, its real and its imaginary part, each in every lane of the number that it multiplies.
    /// Of a real one, the weights of the real and of the imaginary parts, which are one vector where those share one.
    /// </summary>
    public (Expression Real, Expression Imaginary) Read(Factor factor)
    {
        Load([factor]);
        var transfers = loaded[factor];
        Expression InOrder(Transfer transfer) => order.Turn(StrideOf(factor), transfer.Value!);
        if (transfers.Length == 2 || factor.IsRealOperand)
            return (InOrder(transfers[0]), InOrder(transfers[^1]));
        var pairs = InOrder(transfers[0]);
        return (graph.Shuffle(lane => lane & ~1, pairs), graph.Shuffle(lane => lane | 1, pairs));
    }

    private Transfer[] TransfersOf(Factor factor)
    {
        var (real, imaginary) = factor.OperandSlots;
        bool variesAcrossLanes = Streams.VariablesOf(factor.Position).Contains(vectorization.Loop)
            || Streams.VariablesOf(imaginary.Offset).Contains(vectorization.Loop);
        bool isOneWeight = real.Offset.IsSameAs(imaginary.Offset);
        bool isPaired = vectorization.IsInterleaved && (factor.IsRealOperand ? !isOneWeight : variesAcrossLanes);

        Transfer Of(Slot even, Slot odd)
        {
            if (!variesAcrossLanes && even == odd)
                return new([], graph.Broadcast(addressesOf(even)(0), Width));
            var (ofEven, ofOdd) = (addressesOf(even), addressesOf(odd));
            var addresses = new Address?[Width];
            for (int lane = 0; lane < iterations * Unit; lane++)
                addresses[order.PlaceOf(lane, StrideOf(factor))] = (lane % 2 == 0 ? ofEven : ofOdd)(lane / Unit);
            return new(addresses);
        }

        if (isPaired)
            return [Of(real, imaginary)];
        return isOneWeight ? [Of(real, real)] : [Of(real, real), Of(imaginary, imaginary)];
    }

    private long StrideOf(Factor factor) => factor.Position.StrideOf(vectorization.Loop);
}
