using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>
/// mdct(n): n coefficients of 2n reals, with the entries 2·cos(π·(2j + 1 + n)(2k + 1)/4n) (Princen, Johnson and
/// Bradley 1987). imdct(n) is its transpose.
/// </summary>
internal sealed class LappedTransform(int size, bool isInverse)
    : RealTransform(size, isInverse ? 2L * size : size, isInverse ? size : 2L * size)
{
    public bool IsInverse => isInverse;

    public override bool GivesReals => true;

    /// <summary>An entry is twice the real part of a root of unity of this order.</summary>
    public long Order => 8L * Size;

    internal override string Symbol => isInverse ? "imdct" : "mdct";

    /// <summary>The power of that root.</summary>
    public long PowerAt(long row, long column)
    {
        var (sample, coefficient) = isInverse ? (row, column) : (column, row);
        return (long)((Int128)(2 * sample + 1 + Size) * (2 * coefficient + 1) % Order);
    }

    private protected override Complex Term(long k, long j, Complex input) =>
        2 * Octant.Root(Order, PowerAt(k, j)).Real * input.Real;
}
