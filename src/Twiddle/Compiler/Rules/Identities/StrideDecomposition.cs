namespace Twiddle.Rules;

/// <summary>
/// L(rst,t) = (L(rt,t) ⊗ I(s)) · (I(r) ⊗ L(st,t)): local permutations, then one of whole blocks.
/// Johnson et al. 1989, theorem 4.
/// </summary>
internal sealed class StrideDecomposition : Rule
{
    public override string Name => "stride-decomposition";

    /// <summary>The permutation of the blocks of s, and the one inside each of the r rows.</summary>
    public static (Formula OfBlocks, Formula InRows) Parts(int r, int s, int t) => (L(r * t, t), L(s * t, t));

    public static Formula Of(int r, int s, int t)
    {
        var (ofBlocks, inRows) = Parts(r, s, t);
        return Tensor(ofBlocks, I(s)) * Tensor(I(r), inRows);
    }

    public override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is StridePermutation { Rows: var n, Stride: var t }
            ? from r in Integers.ProperDivisors(n / t) select Of(r, n / t / r, t)
            : [];
}
