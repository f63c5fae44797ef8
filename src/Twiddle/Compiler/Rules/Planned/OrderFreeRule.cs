namespace Twiddle.Rules;

/// <summary>
/// A rule that gives a <see cref="Descent"/>. It serves a DFT whose ordering phase will be left out, and a convolution,
/// in which that phase cancels the one of the way back.
/// </summary>
internal abstract class OrderFreeRule : Rule
{
    /// <summary>The permutations that a formula ends with.</summary>
    public static Formula OrderOf(Formula formula)
    {
        var order = formula is Product ? formula.Operands.TakeWhile(IsPermutation) : [];
        return Compose([I(formula.Rows), .. order]);
    }

    public static Formula WithoutOrder(Formula formula) =>
        formula is Product ? Compose(formula.Operands.SkipWhile(IsPermutation)) : formula;

    public sealed override IEnumerable<Formula> Rewrite(Formula formula) =>
        from radices in formula is Dft or ConvolutionTransform ? Radices.All(((Transform)formula).Size) : []
        where radices.Length > 1
        select Of((Transform)formula, DescentOf((Transform)formula, radices));

    public sealed override IEnumerable<Rewriting> Propose(Formula subject, Site site, PlanningContext context)
    {
        if (subject is not (ConvolutionTransform or Dft) || (subject is Dft && !site.IsOrderFree))
            return [];
        var transform = (Transform)subject;

        // A slice goes through scratch, and an order-free plan promises to need none.
        int[] cachePoints = subject is Dft && site.IsInPlace
            ? []
            : [context.InnerCachePoints / site.Inner, context.OuterCachePoints / site.Inner];
        return from descent in Propose(transform, site, context)
               let step = Step(subject, Of(transform, descent with { CachePoints = cachePoints }))
               select TwiddleSplitting.WhereLarge(step) with { KeepsKernels = true };
    }

    protected abstract Descent DescentOf(Transform transform, int[] radices);

    protected abstract IEnumerable<Descent> Propose(Transform transform, Site site, PlanningContext context);

    /// <summary>Any tag that the passes stand in.</summary>
    protected virtual Formula Tagged(Formula passes) => passes;

    private static bool IsPermutation(Formula formula) =>
        formula is Permutation or Identity || (formula is TensorProduct && formula.Operands.All(IsPermutation));

    private Formula Of(Transform transform, Descent descent)
    {
        var down = Tagged(descent.Down);
        return transform switch
        {
            RaderConvolution rader => rader.Through(down, Transposition.Mirror(down)),
            ConvolutionTransform plain => Tagged(descent.RoundTrip(Response.Of(down, plain.Taps))),
            _ => descent.Order * down,
        };
    }
}
