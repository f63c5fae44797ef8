namespace Twiddle.Rules;

/// <summary>
/// M transforms of length N as the first passes of one transform of length MN. Swarztrauber 1984, section 6, method B.
/// Stockham's passes give F(N) ⊗ I(M), and his variant's give (I(M) ⊗ F(N)) · L(MN,M).
/// After I(M) ⊗ R, those of Cooley-Tukey give I(M) ⊗ F(N), and those of Korn-Lambiotte L(MN,N) · (I(M) ⊗ F(N)).
/// </summary>
internal sealed class MethodB : LoopRule
{
    public override string Name => "method-b";

    protected override IEnumerable<Formula> Rewrite(int outer, Formula body, int inner)
    {
        if (body is not Dft || (outer > 1 && inner > 1))
            return [];
        return from radices in MultifactorRule.Factorizations(body.Rows)
               from form in inner > 1 ? Interleaved(radices, body.Rows, inner) : Contiguous(radices, body.Rows, outer)
               select form;
    }

    private static Formula[] Interleaved(int[] radices, int n, int m) =>
    [
        TensorDistribution.Of(1, new Stockham().Of(radices), m),
        L(m * n, n) * StockhamVariant.Passes(radices, m),
    ];

    private static Formula[] Contiguous(int[] radices, int n, int m) =>
    [
        TensorDistribution.Of(m, new CooleyTukey().Of(radices), 1),
        L(m * n, m) * KornLambiotte.Passes(radices, m) * Tensor(I(m), R(radices)),
    ];
}
