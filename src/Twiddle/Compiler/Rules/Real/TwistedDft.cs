namespace Twiddle.Rules.Real;

/// <summary>
/// dct(4,n) = untwist(n) · F(n/2) · twist(n), for a multiple of 4 (Duhamel, Mahieux and Petit 1991). The twists do all
/// the moving and the twiddles, so the DFT's passes stay plain; and an MDCT's folding goes into them.
/// </summary>
internal sealed class TwistedDft : BreakdownRule<RealTransform>
{
    public override string Name => "twisted-dft";

    public override IEnumerable<Formula> Expand(RealTransform transform)
    {
        int n = transform.Size;
        if (n % 4 != 0 || transform is not (LappedTransform or Trigonometric { IsSine: false, Type: 4 }))
            return [];
        var twist = new Twist(n, isLapped: transform.Columns > n, isInverse: false);
        var untwist = new Twist(n, isLapped: transform.Rows > n, isInverse: true);
        return [untwist * F(n / 2) * twist];
    }
}
