using Twiddle.Rules;

namespace Twiddle.Planning;

/// <summary>Picks the fastest of some ways to do one transform.</summary>
internal abstract class Judge
{
    /// <summary>How many values it wants to see for each free choice of a rule.</summary>
    public abstract int Breadth { get; }

    /// <summary>The best of two or more proposals, finished by the planner that asks.</summary>
    public abstract Choice Best(Transform transform, Site site, List<Rewriting> proposals, Planner planner);
}
