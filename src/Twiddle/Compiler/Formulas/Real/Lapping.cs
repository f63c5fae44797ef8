namespace Twiddle.Formulas;

/// <summary>
/// lap(n): folds 2n reals to n, as the symmetries of the MDCT's cosines allow. With a, b, c and d the four quarters
/// and R reversing, the result is (-Rc - d, a - Rb). For an odd n, the sample between a and b is not used, and the one
/// between c and d is its own mirror image, and comes first. unlap(n) is the transpose, with that one counted once.
/// </summary>
internal sealed class Lapping(int size, bool isInverse) : RealStep(size, 2L * size, isInverse)
{
    internal override string Symbol => IsInverse ? "unlap" : "lap";

    internal override long[] Arguments => [size];

    private int Quarter => size / 2;

    /// <summary>1 if there are samples between the quarters, and otherwise 0.</summary>
    private int Between => size % 2;

    private protected override Formula Define() => IsInverse ? Unfold() : Fold();

    private Formula Fold()
    {
        Gather Run(int first, int step) => new(2 * size, first, new Dimension(Quarter, step));
        Formula Add(int first, int second) => Kernel(Tensor(new MatrixLiteral([[first, second]]), I(Quarter)), Quarter);

        int startOfD = 2 * size - Quarter;
        List<Formula> sums = [], samples = [];
        if (Between == 1)
        {
            sums.Add(Scale(1, -2));
            samples.Add(new Gather(2 * size, startOfD - 1, new Dimension(1, 1)));
        }
        if (Quarter > 0)
        {
            sums.AddRange(Add(-1, -1), Add(1, -1));
            samples.AddRange(Run(startOfD, 1), Run(startOfD - Between - 1, -1), Run(0, 1), Run(size - 1, -1));
        }
        return new RealPart(size) * Sum(sums) * Stack([.. samples]);
    }

    private Formula Unfold()
    {
        var middle = Scale(1, -1) * new Gather(size, 0, new Dimension(1, 1));
        if (Quarter == 0)
            return J(2) * OwnPass(I(2, 1) * middle) * new RealPart(1);
        int head = Quarter + Between;
        var a = I(head, Quarter) * new Gather(size, head, new Dimension(Quarter, 1));
        var bAndC = Scale(size, -1) * new Gather(size, size - 1, new Dimension(size, -1));
        var d = Scale(Quarter, -1) * new Gather(size, Between, new Dimension(Quarter, 1));
        return Stack(a, bAndC, d) * new RealPart(size);
    }
}
