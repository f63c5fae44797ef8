namespace Twiddle.Rules;

/// <summary>An identity between matrices, used from left to right.</summary>
internal abstract class Rule
{
    /// <summary>The name by which users ask for the rule.</summary>
    public abstract string Name { get; }

    /// <summary>Whether its formulas round no worse than Cooley-Tukey's. A search tries only such rules unasked.</summary>
    public virtual bool KeepsAccuracy => true;

    /// <summary>Every formula that the rule gives for the root of this one; none where it does not apply.</summary>
    public abstract IEnumerable<Formula> Rewrite(Formula formula);
}

/// <summary>A rule that writes a transform in terms of smaller or simpler ones.</summary>
internal abstract class BreakdownRule<TTransform> : Rule
    where TTransform : Transform
{
    public sealed override IEnumerable<Formula> Rewrite(Formula formula) => formula is TTransform transform ? Expand(transform) : [];

    public abstract IEnumerable<Formula> Expand(TTransform transform);
}

/// <summary>A rule that writes a DFT in terms of smaller ones.</summary>
internal abstract class BreakdownRule : BreakdownRule<Dft>;
