namespace Twiddle.Rules;

/// <summary>
/// F(N) = Π (F(n) ⊗ I(N/n)) · (T(nb,b) ⊗ I(a)) · L(N,n) · R: the same long vectors and the same permutation in every
/// pass. Johnson et al. 1989, theorem 14. Swarztrauber 1984 calls it the Pease algorithm.
/// </summary>
internal sealed class KornLambiotte : MultifactorRule
{
    public override string Name => "korn-lambiotte";

    /// <summary>The passes alone, on the data of some transforms at once.</summary>
    public static Formula Passes(int[] radices, int transforms = 1) => Compose(
        from digit in Digit.Of(radices)
        let a = digit.A * transforms
        let n = digit.N
        let b = digit.B
        select Tensor(F(n), I(a * b)) * Tensor(T(n * b, b), I(a)) * L(a * n * b, n));

    public override Formula Of(params int[] radices) => Passes(radices) * R(radices);
}
