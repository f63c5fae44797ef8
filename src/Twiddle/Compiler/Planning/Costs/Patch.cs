namespace Twiddle.Planning;

/// <summary>The memory that one side of a stage touches in some steps that follow one another.</summary>
/// <param name="Runs">How many separate runs of bytes it has.</param>
/// <param name="RunBytes">The length of each.</param>
/// <param name="Sets">How many sets of the inner cache they fall in.</param>
internal sealed record Patch(double Runs, long RunBytes, int Sets)
{
    /// <summary>An unaligned array starts up to this far into a line.</summary>
    private const int LargestShift = Target.CacheLineBytes - sizeof(double);

    public long LinesPerRun => Integers.CeilingDivide(RunBytes, Target.CacheLineBytes);

    public double Lines => Runs * LinesPerRun;

    /// <summary>The share of its lines that find no way free.</summary>
    public double Crowding(int ways) => Math.Max(0, 1 - ways * Sets / Lines);

    /// <summary>The lines that it touches for each line's worth of its bytes.</summary>
    public double Waste(bool isUnaligned) =>
        (double)(isUnaligned ? RunBytes + LargestShift : Math.Max(RunBytes, Target.CacheLineBytes)) / RunBytes;
}
