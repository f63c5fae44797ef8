namespace Twiddle.Rules;

/// <summary>
/// F(N) = Π (I(a) ⊗ F(n) ⊗ I(b)) · (I(a) ⊗ T(nb,b)) · (L(an,a) ⊗ I(b)): self-sorting, with the passes of Cooley-Tukey.
/// Swarztrauber 1984, section 5.
/// </summary>
internal sealed class StockhamVariant : MultifactorRule
{
    public override string Name => "stockham-variant";

    /// <summary>
    /// The passes on the data of some transforms at once: interleaved on the way in, one after another on the way out.
    /// </summary>
    public static Formula Passes(int[] radices, int transforms) => Compose(Array.ConvertAll(
        Digit.Of(radices, transforms),
        digit => CooleyTukey.Pass(digit) * Tensor(L(digit.A * digit.N, digit.A), I(digit.B))));

    public override Formula Of(params int[] radices) => Passes(radices, 1);
}
