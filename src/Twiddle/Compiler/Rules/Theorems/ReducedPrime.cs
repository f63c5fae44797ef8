namespace Twiddle.Rules;

/// <summary>
/// For an odd prime p, F(p) = P' · (I(1) ⊕ A') · M · (I(1) ⊕ A) · P. P is Rader's order, in which F(p) is a convolution
/// of p - 1 points; A reduces that modulo the cyclotomic factors of z^q - 1, for the power of two q in p - 1,
/// and perhaps of z³ - 1 as well. M is then block diagonal, with real or imaginary entries.
/// Where p is 3 mod 4 this is the familiar split into cosines and sines.
/// Unlike split nesting (Selesnick and Burrus 1996) it leaves the blocks dense, which suits FMA and loses no accuracy.
/// </summary>
internal sealed class ReducedPrime : BreakdownRule
{
    private const int LargestPrime = 127;

    public override string Name => "reduced-prime";

    public static Formula Of(int p, bool reducesThree)
    {
        int n = p - 1;
        int q = 1 << int.TrailingZeroCount(n);
        int odd = n / q;
        var rader = new RaderPermutation(p, Integers.PrimitiveRoot(p));
        var byResidue = CoprimePermutation.Remainders(q, odd);
        int[] order = [0, .. Enumerable.Range(0, n).Select(i => rader.SourceOf(1 + byResidue.SourceOf(i)))];

        reducesThree &= odd == 3;
        var oddReduction = reducesThree ? new MatrixLiteral([1, 1, 1], [1, 0, -1], [0, 1, -1]) : I(odd);
        var reduction = Sum(I(1), Tensor(Halvings(q), oddReduction));

        // The rows of the halvings are orthogonal, so their inverse is their transpose over their squared lengths.
        static Scalar Weight(int row) => row == 0 ? 1 : 1 << int.Log2(row);
        var evenInverse = Halvings(q).Transpose() * new DiagonalLiteral([.. Enumerable.Range(0, q).Select(Weight)]);
        var oddInverse = reducesThree ? new MatrixLiteral([1, 2, -1], [1, -1, 2], [1, -1, -1]) : Scale(odd, odd);
        var scaledInverse = Sum(Scale(1, n), Tensor(evenInverse, oddInverse));

        var permutation = new PermutationLiteral(order);
        return permutation.Inverse * reduction.Transpose() * Core(order, scaledInverse) * reduction * permutation;
    }

    public override IEnumerable<Formula> Expand(Dft dft) =>
        dft.Size is > 2 and <= LargestPrime && Integers.IsPrime(dft.Size)
            ? [Of(dft.Size, reducesThree: dft.Size % 12 == 1)]
            : [];

    private static Formula Halvings(int q) => q == 1 ? I(1) : Sum(Halvings(q / 2), I(q / 2)) * Tensor(F(2), I(q / 2));

    /// <summary>M = B' · P · F(p) · P' · B, exactly, given the integer matrix (p - 1)·B.</summary>
    private static MatrixLiteral Core(int[] order, Formula scaledInverse)
    {
        int p = order.Length;
        var columns = new List<Entry>[p];
        for (int column = 0; column < p; column++)
            columns[column] = ColumnOf(scaledInverse, column, order);

        // Each block is nearly circulant, so few entries are distinct.
        var distinct = new Dictionary<string, Scalar>();
        return MatrixLiteral.Of(p, p, (row, column) =>
        {
            int[] weights = new int[p];
            foreach (var left in columns[row])
            {
                foreach (var right in columns[column])
                    weights[left.Place * right.Place % p] += left.Value * right.Value;
            }
            string key = string.Join(' ', weights);
            if (!distinct.TryGetValue(key, out var entry))
                distinct[key] = entry = SumOfRoots(weights);
            return entry;
        });
    }

    /// <summary>The entries of a column of P' times an integer matrix, but for its zeros.</summary>
    private static List<Entry> ColumnOf(Formula matrix, int column, int[] order)
    {
        var unit = new System.Numerics.Complex[order.Length];
        unit[column] = 1;
        var entries = matrix.Apply(unit).Select((value, row) => new Entry(order[row], (int)Math.Round(value.Real)));
        return [.. entries.Where(entry => entry.Value != 0)];
    }

    /// <summary>Σ weights[k]·w(p,k) / (p - 1)².</summary>
    private static Scalar SumOfRoots(int[] weights)
    {
        int p = weights.Length;
        return Scalar.Of(
            from k in Enumerable.Range(0, p)
            where weights[k] != 0
            select new ScalarTerm(weights[k], (p - 1) * (p - 1), 1, p, k));
    }

    private sealed record Entry(int Place, int Value);
}
