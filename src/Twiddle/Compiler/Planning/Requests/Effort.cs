namespace Twiddle;

/// <summary>How hard the planner looks for the fastest formula.</summary>
public enum Effort
{
    /// <summary>A cost model chooses. Nothing is timed, so a machine always gets the same plan.</summary>
    Estimate,

    /// <summary>The most promising candidates for each part are timed.</summary>
    Measure,

    /// <summary>Many more candidates are timed, and for longer.</summary>
    Exhaustive,
}
