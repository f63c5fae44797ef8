namespace Twiddle.Rules;

/// <summary>
/// F(rs) = crt(r,s)' · (F(r) ⊗ F(s)) · good(r,s) for coprime r and s: no twiddles. Good 1958, Thomas 1963.
/// </summary>
internal sealed class GoodThomas : BreakdownRule
{
    public override string Name => "good-thomas";

    public static Formula Of(params int[] sizes) =>
        CoprimePermutation.Remainders(sizes).Inverse * Tensor(sizes.Select(F)) * CoprimePermutation.Good(sizes);

    /// <summary>The form with a factor for each prime; null for a prime power.</summary>
    public static Formula? InPrimePowers(int size)
    {
        int[] powers = Array.ConvertAll(CyclotomicAxis.Of(size), axis => axis.Length);
        return powers.Length > 1 ? Of(powers) : null;
    }

    public override IEnumerable<Formula> Expand(Dft dft)
    {
        var inTwo =
            from r in Integers.ProperDivisors(dft.Size)
            where Integers.Gcd(r, dft.Size / r) == 1
            select Of(r, dft.Size / r);
        return InPrimePowers(dft.Size) is { } inAll ? inTwo.Union([inAll]) : [];
    }
}
