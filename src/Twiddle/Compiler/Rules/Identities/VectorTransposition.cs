namespace Twiddle.Rules;

/// <summary>
/// A stride permutation as moves of whole registers and transpositions of v registers, where v divides m and n:
/// L(mn,m) = (L(mn/v,m) ⊗ I(v)) · (I(mn/v²) ⊗ L(v²,v)) · (I(n/v) ⊗ L(m,m/v) ⊗ I(v)).
/// From theorems 3 and 4 of Johnson et al. 1989.
/// </summary>
internal sealed class VectorTransposition : Rule
{
    public override string Name => "vector-transposition";

    public static Formula Of(int m, int n, int v) =>
        Tensor(L(m * n / v, m), I(v)) * Tensor(I(m / v * (n / v)), L(v * v, v)) * Tensor(I(n / v), L(m, m / v), I(v));

    public override IEnumerable<Formula> Rewrite(Formula formula)
    {
        if (formula is not StridePermutation permutation)
            return [];
        int m = permutation.Stride;
        int n = permutation.Rows / m;
        return from v in Integers.ProperDivisors(m * n)
               where m % v == 0 && n % v == 0 && v * v < m * n
               select Of(m, n, v);
    }
}
