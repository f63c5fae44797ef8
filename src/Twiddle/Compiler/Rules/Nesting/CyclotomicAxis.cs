namespace Twiddle.Rules;

/// <summary>
/// One axis of a convolution, of a prime-power length q, and its reduction modulo the cyclotomic polynomials of
/// 1, p, p², …, q. Selesnick and Burrus 1996.
/// </summary>
/// <param name="Prime">p.</param>
/// <param name="Length">q.</param>
/// <param name="IsLastOnly">
/// Whether the filter has no residue but that of q, so that the others need not be computed.
/// </param>
internal sealed record CyclotomicAxis(int Prime, int Length, bool IsLastOnly = false)
{
    /// <summary>The degree of the cyclotomic polynomial of q.</summary>
    public int Degree => Length == 1 ? 1 : Length / Prime * (Prime - 1);

    /// <summary>The powers of p whose residues the reduction gives, in its order.</summary>
    public IEnumerable<CyclotomicAxis> Residues => IsLastOnly || Length == 1 ? [this] : Shorter.Residues.Append(this);

    /// <summary>Sums of p entries, which are reduced further, and then differences from the last of the p.</summary>
    public Formula Reduction => Reduce(sum: 1, own: 1, last: -1, other: 0);

    /// <summary>The transpose of the reduction's inverse: means, and differences from the mean.</summary>
    public Formula DualReduction => Reduce(sum: Share(1), own: Share(Prime - 1), last: Share(-1), other: Share(-1));

    /// <summary>From the products of the Toom-Cook form to the residue of the product polynomial.</summary>
    public Formula Reconstruction
    {
        get
        {
            if (Degree == 1)
                return I(1);
            var interpolation = ToomCook.Interpolation(ToomCook.PaddedLength(Degree));
            int turns = (int)Integers.CeilingDivide(interpolation.Rows, Length);
            var wrap = Tensor(BilinearForm.Ones(1, turns), I(Length)) * I(turns * Length, interpolation.Rows);
            return (this with { IsLastOnly = true }).Reduction * wrap * interpolation;
        }
    }

    private CyclotomicAxis Shorter => new(Prime, Length / Prime);

    /// <summary>The coprime prime powers of a length, smallest prime first.</summary>
    public static CyclotomicAxis[] Of(int length) =>
    [
        .. from prime in Integers.PrimeFactors(length)
           group prime by prime into copies
           select new CyclotomicAxis(copies.Key, (int)Integers.ProductOf(copies)),
    ];

    private Scalar Share(int parts) => Scalar.Ratio(parts, Prime);

    /// <summary>
    /// A reduction by its weights: in the sum, and in a difference those of its own entry, the last and the others.
    /// </summary>
    private Formula Reduce(Scalar sum, Scalar own, Scalar last, Scalar other)
    {
        if (Length == 1)
            return I(1);
        Scalar Entry(int row, int column)
        {
            if (row == 0)
                return sum;
            if (column == row - 1)
                return own;
            return column == Prime - 1 ? last : other;
        }

        int skipped = IsLastOnly ? 1 : 0;
        var weights = MatrixLiteral.Of(Prime - skipped, Prime, (row, column) => Entry(row + skipped, column));
        var step = Tensor(weights, I(Length / Prime));
        return IsLastOnly ? step : Sum(Shorter.Reduce(sum, own, last, other), I(Degree)) * step;
    }
}
