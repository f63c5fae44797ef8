namespace Twiddle.Rules;

/// <summary>
/// F(N) = Π L(N,n) · (I(N/n) ⊗ F(n)) · W(nb,b,a,n) · R: every pass combines neighbours and then permutes in the same
/// way. Johnson et al. 1989, theorem 15, which prints R on the wrong side.
/// </summary>
internal sealed class Pease : MultifactorRule
{
    public override string Name => "pease";

    public override Formula Of(params int[] radices) => Compose(Array.ConvertAll(Digit.Of(radices), Pass)) * R(radices);

    private static Formula Pass(Digit digit)
    {
        var (a, n, b) = digit;
        var twiddles = b == 1 ? I(a * n) : new TwiddleBlock(n * b, b, a, n);
        return L(a * n * b, n) * Tensor(I(a * b), F(n)) * twiddles;
    }
}
