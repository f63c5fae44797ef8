namespace Twiddle.Rules;

/// <summary>
/// F(N) = Π (F(n) ⊗ I(N/n)) · (T(nb,b) ⊗ I(a)) · (L(nb,n) ⊗ I(a)): self-sorting, with no digit reversal.
/// Johnson et al. 1989, theorem 13; Swarztrauber 1984.
/// </summary>
internal sealed class Stockham : MultifactorRule
{
    public override string Name => "stockham";

    public override Formula Of(params int[] radices) => Compose(Array.ConvertAll(Digit.Of(radices), Pass));

    private static Formula Pass(Digit digit)
    {
        var (a, n, b) = digit;
        return Tensor(F(n), I(a * b)) * Tensor(T(n * b, b), I(a)) * Tensor(L(n * b, n), I(a));
    }
}
