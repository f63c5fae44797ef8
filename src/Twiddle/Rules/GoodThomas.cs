namespace Twiddle.Rules;

/// <summary>F(rs) = crt(r,s)' · (F(r) ⊗ F(s)) · good(r,s) for coprime r and s: no twiddles. Good 1958, Thomas 1963.</summary>
internal sealed class GoodThomas : BreakdownRule
{
    public override string Name => "good-thomas";

    public static Formula Of(params int[] sizes) =>
        CoprimePermutation.Remainders(sizes).Inverse * Tensor(sizes.Select(F)) * CoprimePermutation.Good(sizes);

    public override IEnumerable<Formula> Expand(Dft dft) =>
        from r in Integers.ProperDivisors(dft.Size)
        where Integers.Gcd(r, dft.Size / r) == 1
        select Of(r, dft.Size / r);
}
