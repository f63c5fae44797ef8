namespace Twiddle.Rules;

/// <summary>
/// F(N) = R' · Π (I(a) ⊗ F(n) ⊗ I(b)) · (branches ⊗ I(b)). Each pass takes a polynomial's remainder modulo x^nb - c to
/// those modulo the n factors x^b - c^(1/n)·w(n,k), so a whole block shares its twiddles. Fiduccia 1972.
/// </summary>
internal sealed class RemainderTree : MultifactorRule
{
    public override string Name => "remainder-tree";

    /// <summary>The twiddles of one pass, in the tree that starts from x^N - w(4, quarterTurns).</summary>
    public static Formula Twiddles(int quarterTurns, int[] radices, int pass)
    {
        var (a, n, b) = Digit.Of(radices)[pass];
        if (a == 1 && quarterTurns == 0)
            return I(n * b);
        return Tensor(new BranchRoots(quarterTurns, radices[..(pass + 1)]), I(b));
    }

    /// <summary>The passes alone: the DFT with its bins in digit-reversed order.</summary>
    public static Formula Passes(int[] radices) =>
        Compose(Digit.Of(radices).Select((digit, pass) => digit.Butterflies() * Twiddles(0, radices, pass)).Reverse());

    public override Formula Of(params int[] radices) => R(radices).Transpose() * Passes(radices);
}
