using Twiddle.Mpi.Geometry;

namespace Twiddle.Mpi.Scheduling;

/// <summary>
/// One direction of a schedule. Between stages the data rests in one array, always in the same layout,
/// so a rank needs at most that array beside its input and output.
/// </summary>
internal sealed class Route
{
    public Route(Schedule schedule, bool isInverse)
    {
        (Schedule, IsInverse) = (schedule, isInverse);
        (Source, Result) = isInverse ? (schedule.Output, schedule.Input) : (schedule.Input, schedule.Output);
        Stages = isInverse ? [.. Enumerable.Reverse(schedule.Stages)] : schedule.Stages;
        bool canRestInResult = Result is { IsReal: false, IsColumnMajor: false };
        List<Partition> places = [.. canRestInResult ? [Result] : Array.Empty<Partition>(), .. schedule.Stages.Select(stage => stage.Bins)];
        Rest = Stages.Length == 1 ? Result : places.MinBy(place => (ExchangesWith(place), !place.IsLaidOutAs(Result), place.Largest))!;
    }

    public Schedule Schedule { get; }

    public bool IsInverse { get; }

    /// <summary>The stages in the order in which they run.</summary>
    public Stage[] Stages { get; }

    public Partition Source { get; }

    public Partition Rest { get; }

    public Partition Result { get; }

    public int Exchanges => ExchangesWith(Rest);

    /// <summary>The two ends of a stage: where its tiles come from, and where they go.</summary>
    public (Passage Load, Passage Store) PassagesOf(int index, int rank)
    {
        var (stage, request) = (Stages[index], Schedule.Request);
        var (from, to) = EndsOf(index, Rest);
        long PartsOf(Partition array) => stage.Axes.Aggregate(1L, (product, axis) => product * array.Parts[axis]);
        long bytes = request.Options.Granularity.TileBytes(
            shareBytes: stage.Bins.Largest * request.ComplexBytes,
            lineBytes: stage.Axes is [int only] ? stage.Bins.Shape[only] * request.ComplexBytes : 0,
            peers: (int)Math.Max(PartsOf(from), PartsOf(to)),
            request.Options.Plan.Threads);
        var tiling = new Tiling(stage.Bins, stage.Axes, bytes / request.ComplexBytes);
        return (new(from, IsInverse ? stage.Bins : stage.Samples, tiling, request, rank), new(to, IsInverse ? stage.Samples : stage.Bins, tiling, request, rank));
    }

    private (Partition From, Partition To) EndsOf(int index, Partition rest) => (index == 0 ? Source : rest, index == Stages.Length - 1 ? Result : rest);

    private int ExchangesWith(Partition rest) => Stages.Select((stage, index) =>
    {
        var (from, to) = EndsOf(index, rest);
        return (from.Parts.SequenceEqual(stage.Bins.Parts) ? 0 : 1) + (to.Parts.SequenceEqual(stage.Bins.Parts) ? 0 : 1);
    }).Sum();
}
