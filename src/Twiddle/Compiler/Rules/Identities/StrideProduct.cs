namespace Twiddle.Rules;

/// <summary>L(N,st) = L(N,s) · L(N,t). Johnson et al. 1989, theorem 3.</summary>
internal sealed class StrideProduct : Rule
{
    public override string Name => "stride-product";

    public override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is StridePermutation { Rows: var n, Stride: var stride }
            ? from s in Integers.ProperDivisors(stride) select L(n, s) * L(n, stride / s)
            : [];
}
