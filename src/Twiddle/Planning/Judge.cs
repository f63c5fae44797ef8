namespace Twiddle.Planning;

/// <summary>Picks the fastest of some formulas for one transform.</summary>
internal abstract class Judge
{
    /// <summary>How many ways to fill in each part of an algorithm it wants to see.</summary>
    public abstract int Breadth { get; }

    public abstract Formula Best(Transform transform, Site site, List<Formula> candidates);
}
