using System.Numerics;
using Twiddle.Mpi.Binding;
using Twiddle.Mpi.Scheduling;

namespace Twiddle.Mpi.Running;

/// <summary>
/// A stage on one rank. Round by round it gathers a tile, transforms it and scatters it, so that the data crosses the rank's memory
/// once. Source and result may be one array if they are laid out alike, for a tile then goes back to where it came from.
/// </summary>
internal sealed unsafe class Pass<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Passage load, store;
    private readonly TransformPlan<T>?[] plans;
    private readonly TwiddleDiagonal? twiddles;
    private readonly Workspace workspace;
    private readonly bool isInverse;
    private readonly int longestMessage;

    public Pass(Route route, int index, int rank, LocalPlans<T> localPlans, Workspace workspace)
    {
        var (stage, request) = (route.Stages[index], route.Schedule.Request);
        (this.workspace, isInverse, longestMessage) = (workspace, route.IsInverse, request.Options.Granularity.LongestMessage);
        (load, store) = route.PassagesOf(index, rank);
        var (samples, bins) = isInverse ? (store, load) : (load, store);
        plans = [.. samples.Rounds.Zip(bins.Rounds, (before, after) => localPlans.For(stage, before.Tile, after.Tile))];
        twiddles = route.Schedule.Decomposition == Decomposition.SixSteps && index == 0 ? new(request.Shape[0]) : null;
        workspace.Loaded.Reserve(load.TileBytes);
        workspace.Transformed.Reserve(store.TileBytes);
        workspace.Staging.Reserve(load.Exchanges.Concat(store.Exchanges).Max(exchange => exchange.StagingBytes));
        Traffic = Traffic.Of(load, store, longestMessage);
    }

    public Traffic Traffic { get; }

    public void Run(Channel channel, byte* source, byte* result)
    {
        for (int i = 0; i < plans.Length; i++)
        {
            var (before, after) = (load.Rounds[i], store.Rounds[i]);
            byte* loaded = before.PlaceInArray is { } from ? source + from : workspace.Loaded.Start;
            byte* transformed = after.PlaceInArray is { } to ? result + to : workspace.Transformed.Start;
            Move(channel, before, isLoading: true, source, loaded);
            if (plans[i] is { } plan)
                Transform(plan, before, (T*)loaded, after, (T*)transformed);
            Move(channel, after, isLoading: false, result, transformed);
        }
    }

    private void Move(Channel channel, Round round, bool isLoading, byte* array, byte* tile)
    {
        foreach (var exchange in round.Exchanges)
            exchange.Run(channel, isLoading, array, round.PlaceInArray is null ? tile : null, workspace.Staging.Start, longestMessage);
    }

    private void Transform(TransformPlan<T> plan, Round before, T* loaded, Round after, T* transformed)
    {
        load.Folding?.Conjugate(loaded, before.Tile.Box.Shape[0]);
        var input = new ReadOnlySpan<T>(loaded, (int)before.Tile.Box.Length * load.Array.ScalarsPerElement);
        var output = new Span<T>(transformed, (int)after.Tile.Box.Length * store.Array.ScalarsPerElement);
        if (isInverse)
            plan.InverseScalars(input, output);
        else
            plan.ForwardScalars(input, output);
        twiddles?.Apply(transformed, after.Tile, isInverse);
        store.Folding?.Conjugate(transformed, after.Tile.Box.Shape[0]);
    }
}
