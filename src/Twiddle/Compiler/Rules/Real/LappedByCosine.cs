namespace Twiddle.Rules.Real;

/// <summary>
/// The MDCT is a cosine transform of its folded input: mdct(n) = dct(4,n) · lap(n), and imdct(n) = unlap(n) · dct(4,n).
/// For an odd n the samples lie a whole number of steps from the folds, so the types are III and II.
/// </summary>
internal sealed class LappedByCosine : BreakdownRule<LappedTransform>
{
    public override string Name => "lapped-by-cosine";

    public static Formula Of(LappedTransform transform)
    {
        int n = transform.Size;
        int type = n % 2 == 0 ? 4 : 3;
        var lapping = OwnPass(new Lapping(n, transform.IsInverse));
        return transform.IsInverse
            ? lapping * new Trigonometric(isSine: false, Trigonometric.InverseOf(type), n)
            : new Trigonometric(isSine: false, type, n) * lapping;
    }

    public override IEnumerable<Formula> Expand(LappedTransform transform) => [Of(transform)];
}
