using Twiddle.Mpi.Scheduling;

namespace Twiddle.Mpi.Tests;

/// <summary>
/// Schedules need no MPI, so they are checked for more ranks and larger arrays than one machine holds.
/// </summary>
public class ScheduleTests
{
    [Theory]
    [InlineData(Decomposition.Slabs, false, "slabs, in order")]
    [InlineData(Decomposition.Slabs, true, "slabs, transposed")]
    [InlineData(Decomposition.Pencils, false, "pencils, in order")]
    [InlineData(Decomposition.Pencils, true, "pencils, transposed")]
    public void TheManualsPredictionFollowsFromTheSchedule(Decomposition decomposition, bool isTransposed, string row)
    {
        DistributedOptions options = new() { Decomposition = decomposition, Transposed = isTransposed };
        var route = Forward([4096, 4096, 4096], 1024, options);
        var passages = Passages(route, rank: 37);
        var traffic = Traffic.Sum(passages.Select(ends => Traffic.Of(ends.Load, ends.Store, int.MaxValue)));
        double seconds = traffic.Messages * 2e-6 + traffic.Bytes / 0.8e9 + 5.0 * (1L << 26) * 36 / 10e9;
        double gibibytes = traffic.Bytes / (double)(1 << 30);
        Assert.Contains(
            FormattableString.Invariant(
                $"| {row} | {route.Exchanges} | {gibibytes:F2} | {traffic.Messages:N0} | {seconds:F1} |"),
            File.ReadAllText(Repository.PathOf("docs/mpi.md")));
    }

    [Theory]
    [InlineData(new long[] { 512, 512, 512 }, 8, 2)]
    [InlineData(new long[] { 8, 2048, 2048 }, 64, 3)]
    [InlineData(new long[] { 4096, 2, 4096 }, 16, 2)]
    [InlineData(new long[] { 1L << 33 }, 512, 3)]
    public void BuffersAreSmallAndTransposedOutputSavesAnExchange(long[] shape, int ranks, int exchanges)
    {
        var route = Forward(shape, ranks, new());
        var transposed = Forward(shape, ranks, new() { Transposed = true });
        Assert.Equal((exchanges, exchanges - 1), (route.Exchanges, transposed.Exchanges));
        long share = shape.Aggregate((a, b) => a * b) / ranks;
        Assert.Equal(share, route.Rest.Largest);
        Assert.All(Passages(route, ranks - 1), ends =>
        {
            var staging = ends.Load.Exchanges.Concat(ends.Store.Exchanges).Max(exchange => exchange.StagingBytes);
            Assert.InRange(ends.Load.TileBytes + ends.Store.TileBytes + staging, 0, 16 * share / 4);
        });
    }

    /// <summary>A block that nobody waits for, or that nobody sends, would hang a job.</summary>
    [Fact]
    public void EveryBlockThatIsSentIsReceivedInTheSameRound()
    {
        var random = new Random(8);
        for (int trial = 0; trial < 150; trial++)
        {
            int ranks = random.Next(5, 20), axes = random.Next(1, 5);
            long[] shape = [.. Enumerable.Range(0, axes).Select(_ => random.NextInt64(1, axes == 1 ? 500 : 8))];
            var options =
                new DistributedOptions { Transposed = trial % 2 == 0, Granularity = new(Tile: 256, Message: 32) };
            var schedule = Schedule.Of(new(shape, IsReal: trial % 3 == 0, options, ranks, typeof(double)));
            var route = new Route(schedule, isInverse: trial % 5 < 2);
            var blocks = (
                from rank in Enumerable.Range(0, ranks)
                from passage in Passages(route, rank).SelectMany(ends => new[] { ends.Load, ends.Store }).Index()
                from exchange in passage.Item.Exchanges.Index()
                from isSent in new[] { true, false }
                from parcel in exchange.Item.Sent(isLoading: isSent == (passage.Index % 2 == 0))
                let sender = isSent ? rank : parcel.Peer
                let receiver = isSent ? parcel.Peer : rank
                select (isSent, Block: (passage.Index, exchange.Index, sender, receiver, parcel.Packing.Bytes)))
                .ToLookup(end => end.isSent, end => end.Block);
            Assert.Equal(blocks[true].Order(), blocks[false].Order());
        }
    }

    private static Route Forward(long[] shape, int ranks, DistributedOptions options) =>
        new(Schedule.Of(new(shape, IsReal: false, options, ranks, typeof(double))), isInverse: false);

    private static IEnumerable<(Passage Load, Passage Store)> Passages(Route route, int rank) =>
        route.Stages.Select((_, index) => route.PassagesOf(index, rank));
}
