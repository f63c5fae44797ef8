namespace Twiddle;

// What concerns a timed search.
public sealed partial record PlanOptions
{
    /// <summary>
    /// How long a search may go on timing candidates; null for no limit.
    /// The cost model then makes the choices that are left.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Stops the planning with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Is told of each candidate that a search times.</summary>
    public IProgress<SearchProgress>? Progress { get; init; }

    /// <summary>
    /// Formulas found earlier.
    /// One that fits is checked and used in place of a search, and what a search finds is added.
    /// </summary>
    public Wisdom? Wisdom { get; init; }
}

/// <summary>How far a timed search has come. It times the whole transform, and then the parts of the winner.</summary>
/// <param name="Transform">The transform or part that is being timed, as formula text.</param>
/// <param name="Candidate">The number of the present candidate for it, from 1.</param>
/// <param name="Candidates">How many candidates it has.</param>
/// <param name="Timed">How many candidates have been timed in all.</param>
/// <param name="Elapsed">The time since the search began.</param>
public sealed record SearchProgress(string Transform, int Candidate, int Candidates, int Timed, TimeSpan Elapsed);
