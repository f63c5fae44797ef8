using Twiddle.Verification;

namespace Twiddle;

public abstract partial class Formula
{
    /// <summary>
    /// Whether another formula has the same matrix. <see cref="Verify"/> also says how that was decided, and where they
    /// differ.
    /// </summary>
    /// <exception cref="ArgumentException">The formulas are too large to compare.</exception>
    public bool IsEquivalentTo(Formula other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return Verifier.AreEquivalent(this, other);
    }

    /// <summary>
    /// Compares this formula's matrix with another's, in exact arithmetic on random vectors. A difference that it finds
    /// is certain, however small; the chance that it misses one is below 10⁻¹⁵.
    /// </summary>
    /// <exception cref="ArgumentException">The formulas are too large to compare.</exception>
    public Verdict Verify(Formula expected)
    {
        ArgumentNullException.ThrowIfNull(expected);
        return Verifier.Verify(this, expected);
    }
}
