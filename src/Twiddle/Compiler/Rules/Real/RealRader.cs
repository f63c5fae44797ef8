namespace Twiddle.Rules.Real;

/// <summary>
/// Rader's algorithm for real data. The Hartley transform's entries, cos + sin, depend on jk mod p as the DFT's do, but
/// are real. So for a prime p it is one real convolution, which takes half the work of a complex one:
/// dht(p) = rader(p,1/g)' · (I(1) ⊕ irdft(m)) · hartleyproduct(p,g,m) · (I(1) ⊕ rdft(m)) · rader(p,g),
/// where m is p - 1 or a padded length. The real DFT and its inverse are a sum and a difference away from it.
/// </summary>
internal sealed class RealRader : BreakdownRule<RealTransform>
{
    public override string Name => "real-rader";

    public override bool KeepsAccuracy => false;

    public override IEnumerable<Formula> Expand(RealTransform transform) =>
        from convolution in AppliesTo(transform) ? RealConvolution.All(Wave.Hartley, transform.Size) : []
        select Of(transform, convolution);

    protected override IEnumerable<Rewriting> Propose(RealTransform transform, Site site, PlanningContext context) =>
        from convolution in AppliesTo(transform) ? RealConvolution.Best(Wave.Hartley, transform.Size, context) : []
        select Step(transform, Of(transform, convolution));

    private static bool AppliesTo(RealTransform transform) =>
        transform is RealDft or InverseRealDft or HartleyTransform;

    private static Formula Of(RealTransform transform, RealConvolution convolution)
    {
        int p = transform.Size;
        int bins = p / 2 + 1;
        var convolved = convolution.WithFirstSample(I(p - 1)) * new RaderPermutation(p, convolution.Root);
        var inOrder = new RaderPermutation(p, convolution.InverseRoot).Inverse * Head.Of(p, convolved.Rows);
        if (transform is RealDft)
        {
            // X[k] = (H[k] + i·H[p - k])·(1 - i)/2.
            var turn = Sum(I(1), Scale(bins - 1, (1 - Scalar.ImaginaryOne) * Scalar.Ratio(1, 2)));
            return OwnPass(turn * new Conjugation(bins) * new Halves(p, isInverse: true) * inOrder) * convolved;
        }
        var hartley = OwnPass(new RealPart(p) * inOrder) * convolved;
        if (transform is HartleyTransform)
            return hartley;

        // H[k] = Re X[k] - Im X[k] and H[p - k] = Re X[k] + Im X[k].
        var turnBack = OwnPass(Sum(I(1), Scale(bins - 1, 1 + Scalar.ImaginaryOne)));
        return hartley * OwnPass(new Halves(p, isInverse: false) * new Conjugation(bins) * turnBack);
    }
}
