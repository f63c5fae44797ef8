namespace Twiddle.Code;

/// <summary>
/// Block floating point. The result of a call is the transform divided by 2 to a power, which is
/// <paramref name="Exponent"/> less the lifts that its scans find.
/// </summary>
internal sealed record BlockScaling(Scan[] Scans, int Exponent);

/// <summary>
/// A look at all the data that is still needed, before one of a routine's statements. It finds their lift: the most
/// bits by which they can all be shifted left. The loads that follow do that.
/// </summary>
internal sealed record Scan(int Statement, Region Region, (int Start, int Length)[] Runs)
{
    public IEnumerable<int> Places => Runs.SelectMany(run => Enumerable.Range(run.Start, run.Length));

    /// <summary>Silence has no highest bit. This lift keeps 2^lift within the data's own type.</summary>
    public static int LargestLift(int dataBits) => dataBits - 2;

    /// <summary>As <see cref="Execution.Follow"/>, with a visitor for the scans too.</summary>
    public static void Follow(Routine routine, Scan[] scans, Action<Scan> visitScan, Action<BlockRun> visitBlock)
    {
        foreach (var (number, statement) in routine.Body.Index())
        {
            if (Array.Find(scans, scan => scan.Statement == number) is { } scan)
                visitScan(scan);
            Execution.Follow(routine with { Body = [statement] }, visitBlock);
        }
    }
}
