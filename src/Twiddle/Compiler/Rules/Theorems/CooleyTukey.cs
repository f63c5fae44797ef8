namespace Twiddle.Rules;

/// <summary>
/// F(N) = Π (I(a) ⊗ F(n) ⊗ I(b)) · (I(a) ⊗ T(nb,b)) · R: after the digit reversal, every pass is in place.
/// Johnson et al. 1989, theorem 12.
/// </summary>
internal sealed class CooleyTukey : MultifactorRule
{
    public override string Name => "cooley-tukey";

    /// <summary>The passes alone: the DFT of digit-reversed input.</summary>
    public static Formula Passes(int[] radices) => Compose(Array.ConvertAll(Digit.Of(radices), Pass));

    public static Formula Pass(Digit digit)
    {
        var (a, n, b) = digit;
        return digit.Butterflies() * Tensor(I(a), T(n * b, b));
    }

    public override Formula Of(params int[] radices) => Passes(radices) * R(radices);
}
