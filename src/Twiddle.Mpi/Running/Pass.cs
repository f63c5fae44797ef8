using System.Numerics;
using Twiddle.Mpi.Binding;
using Twiddle.Mpi.Scheduling;
using Twiddle.Plans;

namespace Twiddle.Mpi.Running;

/// <summary>
/// A stage on one rank.
/// Round by round it gathers a tile, transforms it and scatters it, so that the data crosses the rank's memory once.
/// Source and result may be one array if they are laid out alike, for a tile then goes back to where it came from.
/// </summary>
internal sealed unsafe class Pass<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Passage load, store;
    private readonly TransformPlan<T>?[] plans;
    private readonly Direction?[] twiddled = [];
    private readonly TileTwiddles? twiddles;
    private readonly Workspace workspace;
    private readonly bool isInverse;
    private readonly int longestMessage;

    public Pass(Route route, int index, int rank, LocalPlans<T> localPlans, Workspace workspace)
    {
        var stage = route.Stages[index];
        var request = route.Schedule.Request;
        this.workspace = workspace;
        isInverse = route.IsInverse;
        longestMessage = request.Options.Granularity.LongestMessage;
        (load, store) = route.PassagesOf(index, rank);
        var (samples, bins) = isInverse ? (store, load) : (load, store);
        plans = [.. samples.Rounds.Zip(bins.Rounds, (before, after) => localPlans.For(stage, before.Tile, after.Tile))];
        if (route.Schedule.Decomposition == Decomposition.SixSteps && index == 0)
        {
            long rows = store.Rounds.Select(round => round.Tile.Box.End(0)).DefaultIfEmpty().Max();
            twiddles = new(request.Shape[0], rows, isInverse);
            twiddled = Array.ConvertAll(plans, plan => plan is null ? null : localPlans.Twiddled(plan, isInverse));
            long entries = store.Rounds.Select(round => round.Tile.Box.Length).DefaultIfEmpty().Max();
            workspace.Twiddles.Reserve((entries + TileTwiddles.ColumnsPerRun) * 2 * sizeof(T));
        }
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
            if (twiddles is not null && twiddled[i] is { } direction)
                TransformAndTwiddle(direction, before, (T*)loaded, after, (T*)transformed);
            else if (plans[i] is { } plan)
                Transform(plan, before, (T*)loaded, after, (T*)transformed);
            Move(channel, after, isLoading: false, result, transformed);
        }
    }

    private void Move(Channel channel, Round round, bool isLoading, byte* array, byte* tile)
    {
        byte* separateTile = round.PlaceInArray is null ? tile : null;
        foreach (var exchange in round.Exchanges)
            exchange.Run(channel, isLoading, array, separateTile, workspace.Staging.Start, longestMessage);
    }

    private void Transform(TransformPlan<T> plan, Round before, T* loaded, Round after, T* transformed)
    {
        load.Folding?.Conjugate(loaded, before.Tile.Box.Shape[0]);
        var input = new ReadOnlySpan<T>(loaded, (int)before.Tile.Box.Length * load.Array.ScalarsPerElement);
        var output = new Span<T>(transformed, (int)after.Tile.Box.Length * store.Array.ScalarsPerElement);
        if (isInverse)
            plan.Inverse(input, output);
        else
            plan.Forward(input, output);
        store.Folding?.Conjugate(transformed, after.Tile.Box.Shape[0]);
    }

    private void TransformAndTwiddle(Direction direction, Round before, T* loaded, Round after, T* transformed)
    {
        load.Folding?.Conjugate(loaded, before.Tile.Box.Shape[0]);
        byte* operand = workspace.Twiddles.Start;
        twiddles!.Write(after.Tile.Box, (T*)operand);
        long inputBytes = before.Tile.Box.Length * load.Array.ScalarsPerElement * sizeof(T);
        direction.Executable.Run((byte*)loaded, (byte*)transformed, inputBytes, null, null, &operand);
    }
}
