namespace Twiddle.Rules.Real;

/// <summary>
/// Decimation in time, with the r decimated signals transformed two at a time as h = ⌈r/2⌉ complex ones (Swarztrauber 1984):
/// rdft(rm) = untangle(r,m) · (I(h) ⊗ F(m)) · L(hm,h) · pairs(r,m). For r = 2 this is the real transform by half length.
/// The inverse takes the same steps backwards.
/// </summary>
internal sealed class RealByPairs : BreakdownRule<RealTransform>
{
    public override string Name => "real-by-pairs";

    /// <param name="transform">A real DFT or its inverse.</param>
    /// <param name="r">A divisor of its size, which is even if the size is.</param>
    /// <param name="rows">A formula for (I(h) ⊗ F(m)) · L(hm,h), or for the inverse its transpose.</param>
    public static Formula Of(Transform transform, int r, Formula? rows = null)
    {
        int m = transform.Size / r, h = (r + 1) / 2;
        return transform is RealDft
            ? new Untangle(r, m, false) * (rows ?? Tensor(I(h), F(m)) * L(h * m, h)) * new Pairs(r, m, false)
            : new Pairs(r, m, true) * Conj(rows ?? L(h * m, m) * Tensor(I(h), F(m))) * new Untangle(r, m, true);
    }

    public override IEnumerable<Formula> Expand(RealTransform transform) =>
        transform is RealDft or InverseRealDft
            ? from r in Integers.ProperDivisors(transform.Size) where r <= 64 && r % 2 == transform.Size % 2 select Of(transform, r)
            : [];
}
