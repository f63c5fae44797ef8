namespace Twiddle.Rules;

/// <summary>
/// Splits off the largest prime factor, by <see cref="DecimationInTime"/> or by <see cref="VectorForm"/>.
/// A prime that has no kernel is then a transform of its own, with the other factors as loops round it.
/// </summary>
internal sealed class PrimeSplitting : BreakdownRule
{
    public override string Name => "prime-splitting";

    public override IEnumerable<Formula> Expand(Dft dft)
    {
        int prime = Integers.LargestPrimeFactor(dft.Size);
        int rest = dft.Size / prime;
        return rest == 1 ? [] : [DecimationInTime.Of(rest, prime), VectorForm.Of(rest, prime)];
    }

    protected override IEnumerable<Rewriting> Propose(Dft dft, Site site, PlanningContext context) =>
        context.Kernels.Covers(dft.Size) ? [] : base.Propose(dft, site, context);
}
