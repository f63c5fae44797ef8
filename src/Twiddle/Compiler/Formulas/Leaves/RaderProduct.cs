namespace Twiddle.Formulas;

/// <summary>
/// raderproduct(p,g): what stands between the two DFTs of Rader's algorithm. With x the first input and s the sum of
/// the others, the first two outputs are x + s and x - s/(p - 1), each from an F(2). The rest are multiplied by the
/// filter. hartleyproduct(p,g,m) and cosineproduct(p,g,m) are the same between two real DFTs of m points.
/// </summary>
internal sealed class RaderProduct : Formula
{
    private readonly Spectrum filter;
    private readonly Scalar firstBin;

    public RaderProduct(RaderSpectrum filter)
        : this(filter, sumOfTaps: -1) =>
        Require(filter.Rows > 1, "Rader's product needs an odd prime.");

    private RaderProduct(Spectrum filter, int sumOfTaps)
        : base(filter.Rows + 1, filter.Rows + 1)
    {
        this.filter = filter;
        firstBin = Scalar.Ratio(sumOfTaps, filter.Taps);
    }

    internal override string Symbol => filter switch
    {
        RealRaderSpectrum { Wave: Wave.Hartley } => "hartleyproduct",
        RealRaderSpectrum => "cosineproduct",
        _ => "raderproduct",
    };

    internal override long[] Arguments => filter.Arguments;

    internal override Formula Definition => field ??= Define();

    /// <summary>In a cosine transform, each of the other inputs stands for its mirror image too.</summary>
    private int WeightOfSum => filter is RealRaderSpectrum { Wave: Wave.Cosine } ? 2 : 1;

    public static RaderProduct Of(RealRaderSpectrum filter)
    {
        Require(filter.Rows > 1, "Rader's product needs a filter of at least 2 taps.");
        return new(filter, filter.SumOfTaps);
    }

    /// <summary>
    /// The definition reads two inputs twice, so the transpose is taken of the same matrix written plainly.
    /// </summary>
    internal override Formula Transpose() =>
        Sum(I(1), filter) * Sum(new MatrixLiteral([1, 1], [WeightOfSum * firstBin.Reciprocal()!, 1]), I(Rows - 2));

    private Formula Define()
    {
        int n = Rows - 1;
        var firstTwoTwice = new Gather(Rows, 0, new(2, 0), new(2, 1));
        var sums = Tensor(I(2), I(1, 2) * F(2)) * new DiagonalLiteral(1, WeightOfSum, 1, firstBin) * firstTwoTwice;
        var others = new Gather(n, 1, new Dimension(n - 1, 1)) * filter * new Gather(Rows, 1, new Dimension(n, 1));
        return OwnPass(Stack(sums, others));
    }
}
