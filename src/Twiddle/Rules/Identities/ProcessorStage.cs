namespace Twiddle.Rules;

/// <summary>
/// One pass of Pease's algorithm on p processors: local work and a local permutation, then an exchange of blocks.
/// L(N,n) · (I(N/n) ⊗ A) = (L(pn,n) ⊗ I(N/pn)) · (I(p) ⊗ (L(N/p,n) · (I(N/pn) ⊗ A))). Johnson et al. 1989, section 4.3.
/// </summary>
internal sealed class ProcessorStage : NeighbourRule
{
    public override string Name => "processor-stage";

    public static Formula Of(Formula body, int p, int share) => new ParallelTag(
        Tensor(L(p * body.Rows, body.Rows), I(share)) * Tensor(I(p), L(share * body.Rows, body.Rows) * Tensor(I(share), body)), p);

    protected override IEnumerable<Formula> Rewrite(Formula left, Formula right) =>
        right is TensorProduct { Operands: [Identity { Rows: var copies }, var body] } && left is StridePermutation stride && stride.Stride == body.Rows
            ? from p in Integers.ProperDivisors(copies) select Of(body, p, copies / p)
            : [];
}
