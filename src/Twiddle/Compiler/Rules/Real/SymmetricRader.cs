namespace Twiddle.Rules.Real;

/// <summary>
/// <see cref="RealRader"/> for type V with a prime period p. The second half of the powers of g are the negatives of
/// the first, so a symmetric signal needs a convolution of only p/2 samples. With P = halfrader(p,g), Q the same for
/// 1/g, and S and T their signs: dst(5, p/2) = Q' · T · irdft(m) · sinefilter(p,g,m) · rdft(m) · S · P, with padding.
/// Cosines need no signs and no padding, but have a sample 0.
/// </summary>
internal sealed class SymmetricRader : BreakdownRule<Trigonometric>
{
    public override string Name => "symmetric-rader";

    public override bool KeepsAccuracy => false;

    public override IEnumerable<Formula> Expand(Trigonometric transform) =>
        transform.Type == 5 ? RealConvolution.All(WaveOf(transform), transform.DftSize).Select(Of) : [];

    protected override IEnumerable<Rewriting> Propose(Trigonometric transform, Site site, PlanningContext context)
    {
        if (transform.Type != 5)
            return [];
        return from convolution in RealConvolution.Best(WaveOf(transform), transform.DftSize, context)
               select Step(transform, Of(convolution));
    }

    private static Wave WaveOf(Trigonometric transform) => transform.IsSine ? Wave.Sine : Wave.Cosine;

    private static Formula Of(RealConvolution convolution)
    {
        var samples = new FoldedPowers(convolution.Prime, convolution.Root);
        var bins = new FoldedPowers(convolution.Prime, convolution.InverseRoot);
        var results = Head.Of(bins.Rows, convolution.Back.Rows);
        if (convolution.Wave == Wave.Cosine)
        {
            var inOrder = OwnPass(Sum(new RealPart(1), new RealPart(bins.Rows) * bins.Inverse * results));
            return inOrder * convolution.WithFirstSample(samples);
        }
        var convolved = convolution.Back * convolution.Filter * convolution.There(new FoldedSigns(samples) * samples);
        return OwnPass(new RealPart(bins.Rows) * bins.Inverse * new FoldedSigns(bins) * results) * convolved;
    }
}
