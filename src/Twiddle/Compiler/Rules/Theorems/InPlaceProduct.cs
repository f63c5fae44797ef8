namespace Twiddle.Rules;

/// <summary>
/// F(n) = Lo · Up, both triangular, so that each can overwrite its input one row at a time (Swarztrauber 1984,
/// equation 12). The factors are those of Newton's interpolation at the roots.
/// Without pivoting they lose digits fast (about 1e-15 at n = 7 and 2e-13 at 17), so nothing chooses this rule unasked.
/// </summary>
internal sealed class InPlaceProduct : BreakdownRule
{
    private const int LargestSize = 17;

    public override string Name => "in-place-lu";

    public override bool KeepsAccuracy => false;

    public static Formula Of(int n)
    {
        // Up[i][j] is the i-th Newton polynomial at w^j, and Lo[k][i] is its weight in z^k.
        var upper = new Scalar[n][];
        var lower = new Scalar[n][];
        upper[0] = [.. Enumerable.Repeat(Scalar.One, n)];
        lower[0] = [Scalar.One, .. Enumerable.Repeat(Scalar.Zero, n - 1)];
        for (int i = 1; i < n; i++)
        {
            var node = Scalar.Root(n, i - 1);
            var above = lower[i - 1];
            upper[i] = [.. upper[i - 1].Select((entry, j) => entry * (Scalar.Root(n, j) - node))];
            lower[i] = [.. above.Select((entry, j) => entry * Scalar.Root(n, j) + (j == 0 ? 0 : above[j - 1]))];
        }
        return new MatrixLiteral(lower) * new MatrixLiteral(upper);
    }

    public override IEnumerable<Formula> Expand(Dft dft) => dft.Size is > 1 and <= LargestSize ? [Of(dft.Size)] : [];
}
