namespace Twiddle.Rules.Real;

/// <summary>
/// The cosine, sine and Hartley transforms by way of a DFT. None divides by a sine or cosine, so all are as accurate as
/// the DFT. Where a transform has two formulas, the last has the fewer operations and the first the simpler addresses.
/// </summary>
internal sealed class CosineRules : BreakdownRule<RealTransform>
{
    public override string Name => "cosine-by-fourier";

    public static IEnumerable<Formula> Of(Transform transform)
    {
        int n = transform.Size;
        IEnumerable<Formula> formulas = transform switch
        {
            HartleyTransform => [Hartley(n)],
            Trigonometric { Type: 1 or 5, IsSine: true } sine => [UnshiftedSine(n, sine.DftSize)],
            Trigonometric { Type: 1 or 5 } cosine => [UnshiftedCosine(n, cosine.DftSize)],
            Trigonometric { Type: 4, IsSine: var isSine } => [n % 2 == 0 ? EvenFour(n, isSine) : OddFour(n, isSine)],
            Trigonometric { Type: 2 or 3, IsSine: false } cosine when n % 2 == 1 =>
                [Makhoul(n, cosine.Type, isSine: false), OddCosine(n, cosine.Type)],
            Trigonometric { Type: 2 or 3 } other => [Makhoul(n, other.Type, other.IsSine)],
            _ => [],
        };
        return formulas.Select(formula => formula * new RealPart(n));
    }

    /// <summary>I(rows, columns), with the shorter vector lying one place into the longer.</summary>
    public static Formula Inset(int rows, int columns)
    {
        int n = Math.Min(rows, columns);
        return rows > columns
            ? I(rows, n + 1) * J(n + 1) * I(n + 1, n) * J(n)
            : J(n) * I(n, n + 1) * J(n + 1) * I(n + 1, columns);
    }

    public override IEnumerable<Formula> Expand(RealTransform transform) => Of(transform);

    /// <summary>With V the real DFT, H[k] = Re V[k] - Im V[k] and H[n - k] = Re V[k] + Im V[k].</summary>
    private static Formula Hartley(int n)
    {
        int bins = n / 2 + 1;
        var turn = Scale(bins, 1 - Scalar.ImaginaryOne);
        return new Halves(n, isInverse: false) * turn * new Conjugation(bins) * new RealDft(n);
    }

    /// <summary>
    /// Types I and V are the real part of the DFT of the padded signal. What has a mirror image counts twice.
    /// </summary>
    private static Formula UnshiftedCosine(int n, int period)
    {
        int mirrored = (period - 1) / 2;
        Formula[] last = period % 2 == 0 ? [I(1)] : [];
        var weights = mirrored == 0 ? I(n) : Sum([I(1), Scale(mirrored, 2), .. last]);
        return new RealPart(n) * new RealDft(period) * OwnPass(I(period, n) * weights);
    }

    /// <summary>For sines it is the imaginary part, with the signal and the bins one place further on.</summary>
    private static Formula UnshiftedSine(int n, int period)
    {
        int bins = period / 2 + 1;
        return OwnPass(Inset(n, bins) * new RealPart(bins)) * Scale(bins, 2 * Scalar.ImaginaryOne)
            * new RealDft(period) * OwnPass(Inset(period, n));
    }

    /// <summary>
    /// dct(2,n) = halves · 2·w(4n,k) · rdft(n) · evenodd (Makhoul 1980), and type III is the way back.
    /// A sine transform is the cosine transform with every other sample negated and the bins reversed.
    /// </summary>
    private static Formula Makhoul(int n, int type, bool isSine)
    {
        var twiddles = new RootProgression(n / 2 + 1, 4L * n, 0, 1);
        var bins = isSine ? J(n) : I(n);
        if (type == 3)
        {
            var samples = OwnPass(new EvenOdd(n, isInverse: true) * OddSign(n, isSine));
            return samples * new InverseRealDft(n) * Conj(twiddles) * new Halves(n, isInverse: true) * bins;
        }
        var spectrum = new RealDft(n) * Sorted(n, isSine);
        return bins * new Halves(n, isInverse: false) * twiddles * Scale(n / 2 + 1, 2) * spectrum;
    }

    /// <summary>
    /// For an odd n, a permutation takes the place of the twiddles, but for quarter turns (Heideman 1992).
    /// </summary>
    private static Formula OddCosine(int n, int type)
    {
        var turns = new RootProgression(n / 2 + 1, 4, 0, n % 4);
        var slots = new OddSlots(n, Integers.Inverse(4, n));
        return type == 2
            ? new Halves(n, isInverse: false) * turns * Scale(n / 2 + 1, 2) * new RealDft(n) * slots.Inverse
            : slots * new InverseRealDft(n) * Conj(turns) * new Halves(n, isInverse: true);
    }

    /// <summary>
    /// With z[j] = x[2j] + i·x[n - 1 - 2j], y[2k] - i·y[n - 1 - 2k] = 2·w(2n,k)·F(n/2)(w(8n, 4j + 1)·z).
    /// </summary>
    private static Formula EvenFour(int n, bool isSine)
    {
        int h = n / 2;
        var before = new RootProgression(h, 8L * n, 1, 4) * new Pack(h) * L(n, h) * Sorted(n, isSine);
        var after = L(n, 2) * Conj(new Unpack(h)) * new RootProgression(h, 2L * n, 0, 1) * Scale(h, 2);
        return (isSine ? J(n) : I(n)) * OwnPass(new EvenOdd(n, isInverse: true)) * after * F(h) * before;
    }

    /// <summary>
    /// As 8 and n are coprime, the angle splits into eighths of a turn, which give only signs, and a Hartley transform
    /// (Chan and Ho 1992).
    /// </summary>
    private static Formula OddFour(int n, bool isSine)
    {
        int step = (n % 4 == 1 ? -1 : 1) * Integers.Inverse(8, n);
        var gain = (n % 8 is 1 or 7 ? 1 : -1) * Scalar.Sqrt(2);
        var alternation = isSine ? new RootProgression(n, 2, 0, 1) : I(n);
        var before = OwnPass(new OddSlots(n, 1).Inverse * new OddSigns(n) * alternation);
        var after = OwnPass(Scale(n, gain) * new OddSigns(n) * new OddSlots(n, step));
        var cosine = after * new HartleyTransform(n) * before;
        return isSine ? J(n) * cosine : cosine;
    }

    /// <summary>The even samples, and then the odd ones backwards, which for sines are negated.</summary>
    private static Formula Sorted(int n, bool isSine) => OwnPass(OddSign(n, isSine) * new EvenOdd(n, isInverse: false));

    /// <summary>Negates the odd samples, in the order of evenodd.</summary>
    private static Formula OddSign(int n, bool isSine) =>
        isSine && n > 1 ? Sum(I((n + 1) / 2), Scale(n / 2, -1)) : I(n);
}
