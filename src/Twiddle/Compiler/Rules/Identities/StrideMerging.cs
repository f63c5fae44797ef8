namespace Twiddle.Rules;

/// <summary>
/// L(N,s) · L(N,t) = L(N,st) where st divides N, and L(N,st/N) where N divides st. Johnson et al. 1989, theorem 3.
/// </summary>
internal sealed class StrideMerging : NeighbourRule
{
    public override string Name => "stride-merging";

    protected override IEnumerable<Formula> Rewrite(Formula left, Formula right)
    {
        if (left is not StridePermutation { Rows: var n } first || right is not StridePermutation second)
            return [];
        long stride = (long)first.Stride * second.Stride;
        if (n % stride == 0)
            return [L(n, (int)stride)];
        return stride % n == 0 ? [L(n, (int)(stride / n))] : [];
    }
}
