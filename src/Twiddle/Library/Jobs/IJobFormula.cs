namespace Twiddle.Jobs;

/// <summary>
/// The work that a job does on one block, as a formula between two dense arrays. Equal values stand for equal formulas.
/// </summary>
internal interface IJobFormula
{
    bool TakesReals { get; }

    bool GivesReals { get; }

    /// <summary>
    /// Whether the formula's transforms are the kernels that it means. If not, the planner chooses those.
    /// </summary>
    bool IsPlanned => false;

    /// <summary>How many scalars to prefetch from each place of the <see cref="NextBlock"/>.</summary>
    (int Input, int Output) Upcoming => default;

    Formula Write(Target target);
}

/// <summary>The caller's memory that a job will read next, and that it will write next. Neither need exist.</summary>
internal readonly unsafe struct NextBlock(void* input, void* output)
{
    public readonly void* Input = input, Output = output;
}
