namespace Twiddle.Rules;

/// <summary>
/// One pass of Pease's machine. Each group of neighbours goes through the <paramref name="Combination"/>.
/// </summary>
internal sealed record PeasePass(Formula Shuffle, Formula Multipliers, Formula Combination)
{
    public Formula Formula => Tensor(I(Shuffle.Rows / Combination.Rows), Combination) * Multipliers * Shuffle;
}

/// <summary>
/// F(N) = R' · Π (I(N/n) ⊗ F(n)) · E · L(N,N/n): shuffle, multiply and combine neighbours, with digit-reversed output.
/// E holds the twiddles of all the digits that earlier passes have dealt with. Pease 1968, equation 15 and section 5.
/// In his section 5a each F(n) leaves its own results bit-reversed, and so the whole does, whatever the radix.
/// </summary>
internal sealed class PeaseShuffle : MultifactorRule
{
    public override string Name => "pease-shuffle";

    /// <summary>Whether each digit is reversed as well, as the digits of its prime factors.</summary>
    public bool ReversesBits { get; init; }

    /// <summary>The passes, the first first.</summary>
    public IEnumerable<PeasePass> Passes(int[] radices) => Digit.Of(radices).Select((digit, i) =>
    {
        var (a, n, b) = digit;
        var order = i == 0 ? I(1) : Order(radices[..i]);
        var twiddles = order is Identity ? T(a * n, n) : new RowSumDiagonal(Tensor(order, I(n)) * T(a * n, n));
        return new PeasePass(L(a * n * b, a * b), Tensor(I(b), twiddles), Order([n]) * F(n));
    });

    /// <summary>The order in which the passes of some radices leave their results.</summary>
    public Formula Order(int[] radices) => R(ReversesBits ? [.. radices.SelectMany(Integers.PrimeFactors)] : radices);

    public override Formula Of(params int[] radices) =>
        Order(radices).Transpose() * Compose(Passes(radices).Reverse().Select(pass => pass.Formula));
}
