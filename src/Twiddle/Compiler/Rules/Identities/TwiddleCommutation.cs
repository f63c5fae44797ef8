namespace Twiddle.Rules;

/// <summary>T(rs,r) = L(rs,s) · T(rs,s) · L(rs,r). Johnson et al. 1989, theorem 9.</summary>
internal sealed class TwiddleCommutation : Rule
{
    public override string Name => "twiddle-commutation";

    public override IEnumerable<Formula> Rewrite(Formula formula) =>
        formula is TwiddleDiagonal { Rows: var n, Block: var r, Count: var s } ? [L(n, s) * T(n, s) * L(n, r)] : [];
}
