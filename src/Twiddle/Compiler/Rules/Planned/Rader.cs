namespace Twiddle.Rules;

/// <summary>
/// A DFT of prime size p is a circular convolution of p - 1 points, once its indices are ordered by the powers
/// of a primitive root g (Rader 1968): F(p) = rader(p,g)' · raderconv(taps(raderfilter(p,g))) · rader(p,g).
/// </summary>
internal sealed class Rader : BreakdownRule
{
    /// <summary>Below this a prime's kernel is nearly as fast, and much more accurate.</summary>
    private const int SmallestProposed = 37;

    public override string Name => "rader";

    public override bool KeepsAccuracy => false;

    /// <summary>
    /// Whether it also proposes a convolution that needs a convolution.
    /// Each level doubles the work and adds to the error.
    /// </summary>
    public bool TakesAnyPrime { get; init; }

    public static Formula Of(int prime) => Around(prime, convolution => convolution.Definition);

    public override IEnumerable<Formula> Expand(Dft dft) => dft.Size > 2 && Integers.IsPrime(dft.Size)
        ? [Of(dft.Size), Around(dft.Size, ConvolutionBySpectra.WithButterflies), Around(dft.Size, open => open)]
        : [];

    protected override IEnumerable<Rewriting> Propose(Dft dft, Site site, PlanningContext context)
    {
        int prime = dft.Size;
        if (!Integers.IsPrime(prime) || (prime < SmallestProposed && context.Kernels.Has(dft)))
            return [];
        if (!TakesAnyPrime && !context.Kernels.Covers(prime - 1))
            return [];
        return [Step(dft, Around(prime, convolution => convolution))];
    }

    private static Formula Around(int prime, Func<RaderConvolution, Formula> algorithm)
    {
        int root = Integers.PrimitiveRoot(prime);
        var order = new RaderPermutation(prime, root);
        return order.Inverse * algorithm(new(new TapsDiagonal(new RaderSpectrum(prime, root)))) * order;
    }
}
