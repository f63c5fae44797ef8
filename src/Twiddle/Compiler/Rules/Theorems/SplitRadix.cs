namespace Twiddle.Rules;

/// <summary>
/// Radix 2 on the even inputs and radix 4 on the odd ones (Duhamel and Hollmann 1984). With q = n/4:
/// F(n) = (F(2) ⊗ I(2q)) · (F(2q) ⊕ ((diag(1,-i) ⊗ I(q)) · (F(2) ⊗ I(q)) · D · (I(2) ⊗ F(q)) · L(2q,2))) · L(n,2),
/// where D holds w(n,k) and then w(n,3k) for k &lt; q.
/// </summary>
internal sealed class SplitRadix : BreakdownRule
{
    public override string Name => "split-radix";

    public static Formula Of(int n)
    {
        int q = n / 4;
        var twiddles = q == 1 ? I(2) : Sum(new RootProgression(q, n, 0, 1), new RootProgression(q, n, 0, 3));
        var quarterTurn = Tensor(new RootProgression(2, 4, 0, 1), I(q));
        var odd = quarterTurn * Tensor(F(2), I(q)) * twiddles * Tensor(I(2), F(q)) * L(2 * q, 2);
        return Tensor(F(2), I(2 * q)) * Sum(F(2 * q), odd) * L(n, 2);
    }

    public override IEnumerable<Formula> Expand(Dft dft) => dft.Size % 4 == 0 ? [Of(dft.Size)] : [];
}
