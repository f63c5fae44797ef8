using Twiddle.Planning;

namespace Twiddle.Jobs;

/// <summary>
/// The work that a job does on one block: transforms, and what is fused round them, between two dense arrays. Equal
/// values stand for equal formulas.
/// </summary>
internal interface IJob
{
    bool TakesReals { get; }

    bool GivesReals { get; }

    /// <summary>Whether its size is that of a caller's signal, and not one that someone chose.</summary>
    bool IsOneOff { get; }

    /// <summary>How many scalars to prefetch from each place of the <see cref="NextBlock"/>.</summary>
    (int Input, int Output) Upcoming => default;

    Formula Write(JobPlanner planner);
}

/// <summary>The caller's memory that a job will read next, and that it will write next. Neither need exist.</summary>
internal readonly unsafe struct NextBlock(void* input, void* output)
{
    public readonly void* Input = input, Output = output;

    /// <summary>How much to prefetch for a hop. It has two values, so that hops share their code.</summary>
    public static int Covering(int hop, int block) => hop > block / 2 ? block : block / 2;
}

/// <summary>What a job's options say of planning. The default asks for nothing.</summary>
internal readonly record struct JobSearch(Effort Effort, Wisdom? Wisdom, RuleSet? Rules)
{
    public JobPlanner On(Target target, bool isOneOff) =>
        new(target, new() { Effort = Effort, Wisdom = Wisdom, Rules = Rules }, isOneOff && this == default);
}

/// <summary>Plans a job's transforms as it would a plan's, with the same wisdom.</summary>
internal sealed record JobPlanner(Target Target, PlanOptions Options, bool IsOneOff)
{
    public Request RequestFor(Kind kind, ReadOnlySpan<int> shape, bool isInverse = false) =>
        new(kind, new(shape, Options, Target) { IsOneOff = IsOneOff }, isInverse);

    /// <summary>
    /// The DFT of a block along every axis, unscaled. That of a one-off is left whole, so as to be shared.
    /// </summary>
    public Formula Dft(bool isComplex, ReadOnlySpan<int> shape, bool isInverse = false)
    {
        var request = RequestFor(isComplex ? Kind.Complex : Kind.Real, shape, isInverse);
        return IsOneOff ? request.Kind.Directed(request.Outline, isInverse) : request.Find();
    }
}
