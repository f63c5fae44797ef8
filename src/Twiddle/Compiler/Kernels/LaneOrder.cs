using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Which iteration each lane of a block's vectors holds. A slot that runs backwards is moved in the order of memory,
/// and turned round in its register.
/// </summary>
/// <param name="graph">The block.</param>
/// <param name="iterations">The iterations that it runs.</param>
/// <param name="unit">The lanes of one iteration.</param>
internal sealed class LaneOrder(Graph graph, int iterations, int unit)
{
    public int Width => Vectorization.WidthFor(iterations * unit, graph.Target);

    /// <summary>
    /// The move of a vector to or from a slot with some stride, given where the slot is in each iteration.
    /// </summary>
    public Transfer TransferOf(long stride, Func<int, Address> addressOf, Expression? stored = null)
    {
        var addresses = new Address?[Width];
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            var first = addressOf(iteration);
            for (int part = 0; part < unit; part++)
                addresses[PlaceOf(iteration * unit + part, stride)] = first + part;
        }
        return new(addresses, stored is null ? null : Turn(stride, stored));
    }

    /// <summary>From the order of memory to that of the iterations, or back.</summary>
    public Expression Turn(long stride, Expression value) => IsTurned(stride) ? graph.Shuffle(Mirror, value) : value;

    /// <summary>Where a lane is when its vector is in the order of memory.</summary>
    public int PlaceOf(int lane, long stride) => IsTurned(stride) ? Mirror(lane) : lane;

    private bool IsTurned(long stride) => stride < 0 && !graph.Target.Machine.HasStridedAccess;

    private int Mirror(int lane) =>
        lane < iterations * unit ? (iterations - 1 - lane / unit) * unit + lane % unit : lane;
}
