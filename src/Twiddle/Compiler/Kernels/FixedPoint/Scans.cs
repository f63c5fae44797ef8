using Twiddle.Code;

namespace Twiddle.Kernels;

/// <summary>
/// Finds where block floating point can rescale: before the first statement, and between passes that compute. There all
/// the data that is still needed must lie in a few runs of one region, and be newer than the scan before.
/// </summary>
internal sealed class Scans
{
    /// <summary>Each run is a call in the code.</summary>
    private const int MostRuns = 8;

    /// <summary>The number of the statement that is taken to have written the input.</summary>
    private const int Caller = -1;

    private readonly Dictionary<(Region, int), int> writers = [];

    /// <summary>The places that each statement reads of what each statement wrote.</summary>
    private readonly Dictionary<(int Writer, int Reader, Region Region), HashSet<int>> flows = [];

    /// <summary>The first and the last statement whose results a load reads.</summary>
    private readonly Dictionary<(Block, Address), (int First, int Last)> sources = [];
    private int firstOutput = int.MaxValue;

    public static Scan[] Of(Routine routine)
    {
        var survey = new Scans();
        foreach (var (number, statement) in routine.Body.Index())
            Execution.Follow(routine with { Body = [statement] }, run => survey.Note(run, number));

        var input = survey.RunsBefore(0);
        if (input is [.., var last] and { Length: > MostRuns })
            input = [(0, last.Start + last.Length)];
        List<Scan> scans = [new(0, Region.Input, input)];
        for (int number = 1; number < routine.Body.Length && number <= survey.firstOutput; number++)
        {
            int previous = scans[^1].Statement;
            bool isUseful = !Dataflow.OnlyMoves(routine.Body[number])
                && !Dataflow.OnlyMoves(routine.Body[previous..number]);
            if (isUseful && survey.Before(number, previous) is { } scan)
                scans.Add(scan);
        }
        return [.. scans];
    }

    private void Note(BlockRun run, int statement)
    {
        foreach (var access in Dataflow.AccessesOf(run.Block))
        {
            var address = access.Address!;
            var (region, place) = (run.RegionOf(address), run.PlaceOf(address));
            if (region == Region.Output)
            {
                firstOutput = Math.Min(firstOutput, statement);
            }
            else if (access.Operation == Operation.Store)
            {
                writers[(region, place)] = statement;
            }
            else if (region != Region.Constants)
            {
                int writer = writers.GetValueOrDefault((region, place), Caller);
                flows.TryAdd((writer, statement, region), []);
                flows[(writer, statement, region)].Add(place);
                var (first, last) = sources.GetValueOrDefault((run.Block, address), (writer, writer));
                sources[(run.Block, address)] = (Math.Min(first, writer), Math.Max(last, writer));
            }
        }
    }

    private List<(int Writer, int Reader, Region Region)> FlowsPast(int statement) =>
        [.. flows.Keys.Where(flow => flow.Writer < statement && flow.Reader >= statement)];

    /// <summary>Null if there can be no scan here. A load cannot lift only some of what it reads.</summary>
    private Scan? Before(int statement, int previous)
    {
        var live = FlowsPast(statement);
        bool isWhole = live.Count > 0
            && live.TrueForAll(flow => flow.Writer >= previous && flow.Region == live[0].Region)
            && !sources.Values.Any(source => source.First < statement && source.Last >= statement);
        return isWhole && RunsBefore(statement) is { Length: <= MostRuns } runs
            ? new(statement, live[0].Region, runs)
            : null;
    }

    private (int Start, int Length)[] RunsBefore(int statement)
    {
        var runs = new List<(int Start, int Length)>();
        foreach (int place in FlowsPast(statement).SelectMany(flow => flows[flow]).Distinct().Order())
        {
            if (runs is [.., var (start, length)] && start + length == place)
                runs[^1] = (start, length + 1);
            else
                runs.Add((place, 1));
        }
        return [.. runs];
    }
}
