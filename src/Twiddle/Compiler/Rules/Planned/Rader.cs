namespace Twiddle.Rules;

/// <summary>
/// A DFT of prime size p is a circular convolution of p - 1 points, once its indices are ordered by the powers
/// of a primitive root g (Rader 1968). With M multiplying by the filter's spectrum,
/// F(p) = rader(p,g)' · (I(1) ⊕ F(p-1)) · M · (I(1) ⊕ F(p-1)) · rader(p,g).
/// The second DFT runs forward too: that reverses the result, which is the order that the outputs need.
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

    public static Formula Of(int prime)
    {
        int n = prime - 1;
        int root = Integers.PrimitiveRoot(prime);
        var order = new RaderPermutation(prime, root);
        var transform = Sum(I(1), F(n));

        // With s the sum of the other inputs, X[0] = x[0] + s; and x[0] reaches every other output through the first
        // bin, as x[0] - s/n. The filter makes that bin t = -s/n, so X[0] = x[0] - n·t.
        var firstBin = new MatrixLiteral([1, -n], [1, 1]);
        var filter = Sum(I(1), new RaderSpectrum(prime, root));
        return order.Inverse * transform * Sum(firstBin, I(n - 1)) * filter * transform * order;
    }

    public override IEnumerable<Formula> Expand(Dft dft) =>
        dft.Size > 2 && Integers.IsPrime(dft.Size) ? [Of(dft.Size), WithButterflies(dft.Size)] : [];

    protected override IEnumerable<Rewriting> Propose(Dft dft, Site site, PlanningContext context)
    {
        int prime = dft.Size;
        if (!Integers.IsPrime(prime) || (prime < SmallestProposed && context.Kernels.Has(dft)))
            return [];
        if (!TakesAnyPrime && !context.Kernels.Covers(prime - 1))
            return [];
        return [Step(dft, context.Kernels.IsFixed ? WithButterflies(prime) : Of(prime))];
    }

    /// <summary>
    /// The same with M as <see cref="RaderProduct"/>, which needs no kernel of its own for each prime.
    /// </summary>
    private static Formula WithButterflies(int prime)
    {
        int root = Integers.PrimitiveRoot(prime);
        var order = new RaderPermutation(prime, root);
        var transform = Sum(I(1), F(prime - 1));
        return order.Inverse * transform * new RaderProduct(prime, root) * transform * order;
    }
}
