namespace Twiddle.Rules;

/// <summary>
/// A ⊗ B = L(mn,m) · (B ⊗ A) · L(mn,n) for A of size m and B of size n. Johnson et al. 1989, theorem 2.
/// </summary>
internal sealed class Commutation : TensorRule
{
    public override string Name => "commutation";

    public static Formula Of(Formula a, Formula b) =>
        L(a.Rows * b.Rows, a.Rows) * Tensor(b, a) * L(a.Columns * b.Columns, b.Columns);

    protected override IEnumerable<Formula> Rewrite(Formula[] factors) =>
        from i in Enumerable.Range(1, factors.Length - 1) select Of(Tensor(factors[..i]), Tensor(factors[i..]));
}
