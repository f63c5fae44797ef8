namespace Twiddle.Rules;

/// <summary>
/// F(q) for a prime power q = p^e as a bilinear form, after Winograd 1978.
/// The bins that p divides are F(q/p) of the folded input. The other bins, the units, take the inputs at units through
/// a convolution, and the rest through the unit bins of F(q/p).
/// </summary>
internal static class PrimePowerForm
{
    public static BilinearForm Of(int p, int q)
    {
        if (q == 2)
            return new(I(2), I(2), F(2));
        if (q == p)
            return SplitNesting.FormOf(p);
        var fold = Tensor(BilinearForm.Ones(1, p), I(q / p));
        var foldAndKeep = Sum(fold, I(q)) * Tensor(BilinearForm.Ones(2, 1), I(q));
        var inOrder = BilinearForm.Writing([.. Multiples(p, q), .. Units(p, q)]);
        return inOrder * (Of(p, q / p) + UnitBins(p, q)) * foldAndKeep;
    }

    private static IEnumerable<int> Units(int p, int q) => Enumerable.Range(0, q).Where(k => k % p != 0);

    private static IEnumerable<int> Multiples(int p, int q) => Enumerable.Range(0, q / p).Select(k => k * p);

    private static BilinearForm UnitBins(int p, int q)
    {
        if (q == p)
            return UnitsToUnits(p, q) * LessTheFirst(p);
        int units = q / p * (p - 1);
        var repeated = Tensor(BilinearForm.Ones(p, 1), I(units / p)) * UnitBins(p, q / p);
        var unitsFirst = BilinearForm.Reading([.. Units(p, q), .. Multiples(p, q)]);
        return Tensor(BilinearForm.Ones(1, 2), I(units)) * (UnitsToUnits(p, q) + repeated) * unitsFirst;
    }

    /// <summary>The roots of order p sum to zero, so x[0] can be taken from every other input instead.</summary>
    private static MatrixLiteral LessTheFirst(int p) => MatrixLiteral.Of(p - 1, p, (row, column) =>
    {
        if (column == 0)
            return -1;
        return column == row + 1 ? 1 : 0;
    });

    /// <summary>
    /// The rows and columns of F(q) at the units.
    /// They are the powers of one generator; from 8 up, for p = 2, they are ±5^m.
    /// </summary>
    private static BilinearForm UnitsToUnits(int p, int q)
    {
        bool hasSign = q % 8 == 0;
        int n = q / p * (p - 1) / (hasSign ? 2 : 1);
        bool HasFullOrder(int g) => Integers.PrimeFactors(n).TrueForAll(prime => Integers.Power(g, n / prime, q) != 1);
        int generator = hasSign ? 5 : Units(p, q).First(HasFullOrder);
        int[] powers = [.. Enumerable.Range(0, n).Select(m => Integers.Power(generator, m, q))];
        int[] inputs = hasSign ? [.. powers, .. powers.Select(power => q - power)] : powers;
        int[] bins = Array.ConvertAll(inputs, input => Integers.Inverse(input, q));
        var convolution = new NestedConvolution(n, lastOnly: p);
        var form = hasSign
            ? EvenAndOdd(convolution, q, bins[..n])
            : convolution.With(bins.Select(bin => Scalar.Root(q, bin)));
        int Rank(int unit) => unit - 1 - unit / p;
        return BilinearForm.Writing(bins.Select(Rank)) * form * BilinearForm.Reading(inputs.Select(Rank));
    }

    /// <summary>
    /// A butterfly across the sign leaves one convolution with cosines and one with sines.
    /// It is cheapest on the reduced data.
    /// </summary>
    private static BilinearForm EvenAndOdd(NestedConvolution convolution, int q, int[] bins)
    {
        var cosines = convolution.With(bins.Select(bin => Scalar.Cosine(q, bin)));
        var sines = convolution.With(bins.Select(bin => -Scalar.ImaginaryOne * Scalar.Sine(q, bin)));
        var backwards = J(convolution.Length) * convolution.Reduction.Transpose();
        var butterfly = Tensor(F(2), I(convolution.Length / 2));
        return new(
            Tensor(I(2), backwards) * butterfly * Tensor(I(2), convolution.TransposedEvaluation),
            Sum(cosines.Constants, sines.Constants),
            Tensor(I(2), convolution.Evaluation) * butterfly * Tensor(I(2), convolution.Reduction));
    }
}
