namespace Twiddle.Rules;

/// <summary>L(rst,t) = (L(rt,t) ⊗ I(s)) · (I(r) ⊗ L(st,t)): local permutations, then one of whole blocks. Johnson et al. 1989, theorem 4.</summary>
internal sealed class StrideDecomposition : Rule
{
    public override string Name => "stride-decomposition";

    public static Formula Of(int r, int s, int t) => Tensor(L(r * t, t), I(s)) * Tensor(I(r), L(s * t, t));

    public override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is StridePermutation { Rows: var n, Stride: var t } ? from r in Integers.ProperDivisors(n / t) select Of(r, n / t / r, t) : [];
}
