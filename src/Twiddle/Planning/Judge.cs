namespace Twiddle.Planning;

/// <summary>One way to do a transform. Given a planner for the transforms that it is made of, it gives a finished formula.</summary>
internal delegate Formula Candidate(Planner parts);

/// <summary>Picks the fastest of some ways to do one transform.</summary>
internal abstract class Judge
{
    /// <summary>How many ways to fill in each part of an algorithm it wants to see.</summary>
    public abstract int Breadth { get; }

    /// <summary>How many threads will run the formula.</summary>
    public int Threads { get; init; } = 1;

    public abstract Formula Best(Transform transform, Site site, List<Candidate> candidates, Planner planner);
}
