namespace Twiddle.Rules;

/// <summary>
/// F(N) = R' · Π (I(a) ⊗ T(nb,b)) · (I(a) ⊗ F(n) ⊗ I(b)):
/// the transpose of Cooley-Tukey, in place until the digit reversal at the end. Swarztrauber 1984, section 3.
/// </summary>
internal sealed class GentlemanSande : MultifactorRule
{
    public override string Name => "gentleman-sande";

    public override Formula Of(params int[] radices) => new CooleyTukey().Of(radices).Transpose();
}
