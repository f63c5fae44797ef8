namespace Twiddle.Rules;

/// <summary>An identity between matrices, used from left to right.</summary>
internal abstract class Rule
{
    /// <summary>The name by which users ask for the rule.</summary>
    public abstract string Name { get; }

    /// <summary>Whether its formulas round no worse than Cooley-Tukey's. By default only such rules propose.</summary>
    public virtual bool KeepsAccuracy => true;

    /// <summary>Whether its proposals can overwrite their input without a second array.</summary>
    public virtual bool WorksInPlace => false;

    /// <summary>False for a rule of a user's.</summary>
    public virtual bool IsBuiltIn => true;

    /// <summary>Every formula that the rule gives for the root of this one; none where it does not apply.</summary>
    public abstract IEnumerable<Formula> Rewrite(Formula formula);

    /// <summary>Every result of one use, anywhere in a formula: at the root first, then from left to right.</summary>
    public IEnumerable<Formula> RewriteAnywhere(Formula formula)
    {
        var operands = formula is Diagonal ? [] : formula.Operands;
        var inside =
            from i in Enumerable.Range(0, operands.Length)
            from result in RewriteAnywhere(operands[i])
            select formula.WithOperands([.. operands[..i], result, .. operands[(i + 1)..]]);
        return Rewrite(formula).Concat(inside);
    }

    /// <summary>The few of its formulas that are worth weighing at a site. By default they are the first few.</summary>
    /// <param name="subject">What the planner must break down: mostly a transform.</param>
    /// <param name="site">Where that stands.</param>
    /// <param name="context">The machine, its kernels, and how many proposals are wanted.</param>
    public virtual IEnumerable<Rewriting> Propose(Formula subject, Site site, PlanningContext context) =>
        KeepsAccuracy ? Rewrite(subject).Take(context.Breadth).Select(form => Step(subject, form)) : [];

    /// <summary>
    /// Refuses a use that a plan is about to keep, if it is false. Tests prove the built-in rules instead.
    /// </summary>
    public virtual void CheckUse(Formula from, Formula to)
    {
    }

    /// <summary>The record of one use of this rule.</summary>
    protected Rewriting Step(Formula subject, Formula form) => new Rewriting(subject).Then(this, form);
}

/// <summary>A rule that writes a transform in terms of smaller or simpler ones.</summary>
internal abstract class BreakdownRule<TTransform> : Rule
    where TTransform : Transform
{
    public sealed override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is TTransform transform ? Expand(transform) : [];

    public sealed override IEnumerable<Rewriting> Propose(Formula subject, Site site, PlanningContext context) =>
        subject is TTransform transform ? Propose(transform, site, context) : [];

    public abstract IEnumerable<Formula> Expand(TTransform transform);

    protected virtual IEnumerable<Rewriting> Propose(TTransform transform, Site site, PlanningContext context) =>
        base.Propose(transform, site, context);
}

/// <summary>A rule that writes a DFT in terms of smaller ones.</summary>
internal abstract class BreakdownRule : BreakdownRule<Dft>;
