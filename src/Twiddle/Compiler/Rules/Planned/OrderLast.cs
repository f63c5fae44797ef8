namespace Twiddle.Rules;

/// <summary>
/// F(N) = R' · P', where P is the passes of <see cref="CooleyTukey"/>: every pass is in place, and the ordering phase
/// comes last, where a convolution can leave it out. Swarztrauber 1984, section 3.
/// </summary>
internal sealed class OrderLast : BreakdownRule
{
    public override string Name => "order-last";

    /// <summary>The digit reversal that a formula ends with; null if it has none.</summary>
    public static DigitReversal? OrderOf(Formula formula) =>
        formula is Product ? formula.Operands[0] as DigitReversal : null;

    public static Formula WithoutOrder(Formula formula) =>
        OrderOf(formula) is null ? formula : Compose(formula.Operands[1..]);

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from radices in Radices.All(dft.Size) where radices.Length > 1 select Of(radices);

    protected override IEnumerable<Rewriting> Propose(Dft dft, Site site, PlanningContext context)
    {
        if (!site.IsOrderFree)
            return [];

        // The last pass transposes its radix into the lanes, so that radix should fill vectors. Large primes stay last.
        int[] InOrder(int[] radices) =>
        [
            .. from radix in radices
               orderby !context.Kernels.HasRadix(radix), Integers.Gcd(radix, context.Target.Lanes), radix
               select radix,
        ];

        return from radices in context.RadicesFor(dft.Size, site.Pitch)
               where radices.Length > 1
               select TwiddleSplitting.WhereLarge(Step(dft, Of(InOrder(radices)))) with { KeepsKernels = true };
    }

    private static Formula Of(int[] radices) =>
        R(radices).Transpose() * Transposition.Mirror(CooleyTukey.Passes(radices));
}
