namespace Twiddle.Rules;

/// <summary>
/// One pass of Pease's algorithm on p processors: local work and a local permutation, then an exchange of blocks.
/// L(N,n) · (I(N/n) ⊗ A) = (L(pn,n) ⊗ I(N/pn)) · (I(p) ⊗ (L(N/p,n) · (I(N/pn) ⊗ A))). Johnson et al. 1989, section 4.3.
/// </summary>
internal sealed class ProcessorStage : NeighbourRule
{
    public override string Name => "processor-stage";

    public static Formula Of(Formula body, int p, int share)
    {
        int n = body.Rows;
        var local = L(share * n, n) * Tensor(I(share), body);
        return new ParallelTag(Tensor(L(p * n, n), I(share)) * Tensor(I(p), local), p);
    }

    protected override IEnumerable<Formula> Rewrite(Formula left, Formula right)
    {
        if (right is not TensorProduct { Operands: [Identity copies, var body] })
            return [];
        if (left is not StridePermutation permutation || permutation.Stride != body.Rows)
            return [];
        return from p in Integers.ProperDivisors(copies.Rows) select Of(body, p, copies.Rows / p);
    }
}
