namespace Twiddle.Rules.Real;

/// <summary>
/// rdft(n) = I(n/2 + 1, n) · F(n) · re(n), and irdft(n) = re(n) · conj(F(n)) · I(n, n/2 + 1) · diag(1, 2, …, 2, [1]).
/// Inside a kernel the zeros and the unused outputs drop out. Outside one it is for sizes with no small factor.
/// </summary>
internal sealed class RealByComplex : BreakdownRule<RealTransform>
{
    public override string Name => "real-by-complex";

    public static Formula Of(Transform transform)
    {
        int n = transform.Size;
        int bins = n / 2 + 1;
        int paired = (n - 1) / 2;

        // The bins 0 and n/2 are real, exactly.
        Formula Ends(int weight)
        {
            Formula[] middle = paired == 0 ? [] : [Scale(paired, weight)];
            Formula[] last = n % 2 == 1 ? [] : [new RealPart(1)];
            return Sum([new RealPart(1), .. middle, .. last]);
        }

        return transform is RealDft
            ? Ends(1) * I(bins, n) * F(n) * new RealPart(n)
            : new RealPart(n) * Conj(F(n)) * I(n, bins) * Ends(2);
    }

    public override IEnumerable<Formula> Expand(RealTransform transform) =>
        transform is RealDft or InverseRealDft ? [Of(transform)] : [];

    protected override IEnumerable<Rewriting> Propose(RealTransform transform, Site site, PlanningContext context)
    {
        bool hasBetterWay = context.Kernels.Has(transform) || RealByPairs.RadicesOf(transform.Size, context).Count > 0;
        if (transform is not (RealDft or InverseRealDft) || hasBetterWay)
            return [];

        // In a pass of its own, the step between real and complex is a plain move.
        var step = Step(transform, Of(transform));
        if (context.Kernels.IsShipped)
            step = SeparatePass.OnFactors(step, factor => factor is RealPart { Rows: > 1 });
        return [step];
    }
}
