namespace Twiddle.Formulas;

/// <summary>
/// conv(h,t): the product with the polynomial whose coefficients are the n entries of the diagonal h, modulo
/// x^n - w(4,t). For t = 0 that is the circular convolution with the taps h. A rule chooses the way down to a spectrum
/// in any order, and the way back up is its mirror image.
/// </summary>
internal class ConvolutionTransform : Transform
{
    /// <summary>The roots of unity turn clockwise, so i is w(4,3).</summary>
    public const int QuarterTurnsToI = 3;

    private const int QuartersInTurn = 4;

    /// <summary>A longer twist is the product of two short tables.</summary>
    private const int LongestWholeTwist = 1 << 12;

    public ConvolutionTransform(Formula taps, int quarterTurns)
        : this(taps, quarterTurns, border: 0) =>
        Require(quarterTurns is >= 0 and < QuartersInTurn, "The quarter turns must be from 0 to 3.");

    private protected ConvolutionTransform(Formula taps, int quarterTurns, int border)
        : base(taps.Rows, taps.Rows + border, taps.Rows + border, taps)
    {
        Require(taps is Diagonal, "The taps of a convolution must be one diagonal, such as operand(0,n) or diag(a,b).");
        QuarterTurns = quarterTurns;
    }

    public Formula Taps => Operands[0];

    public int QuarterTurns { get; }

    internal override string Symbol => "conv";

    internal override long[] Arguments => QuarterTurns == 0 ? [] : [QuarterTurns];

    /// <summary>The convolution theorem.</summary>
    internal sealed override Formula Definition => field ??= Through(F(Size) * Twist());

    /// <summary>The diagonal of the powers of w(4n,t), which takes the modulus to x^n - 1.</summary>
    public Formula Twist()
    {
        long order = (long)QuartersInTurn * Size;
        if (QuarterTurns == 0)
            return I(Size);
        int run = (int)Integers.Gcd(Size, 1 << (int.Log2(Size) / 2));
        if (Size <= LongestWholeTwist || run == 1)
            return new RootProgression(Size, order, 0, QuarterTurns);
        var coarse = new RootProgression(Size / run, order / run, 0, QuarterTurns);
        return Tensor(coarse, I(run)) * Tensor(I(Size / run), new RootProgression(run, order, 0, QuarterTurns));
    }

    /// <summary>The convolution, given a way down to the spectrum whose first entry is the bin 0.</summary>
    public virtual Formula Through(Formula down, Formula? mirror = null) =>
        Conj(mirror ?? down.Transpose()) * Response.Of(down, Taps) * down;

    internal override Formula WithOperands(Formula[] operands) => new ConvolutionTransform(operands[0], QuarterTurns);
}

/// <summary>
/// raderconv(taps(raderfilter(p,g))): the DFT of a prime length between Rader's two permutations. The first input adds
/// to every output, and the first output is the sum of the inputs. The way up is not conjugated: that reverses the
/// result, which is the order that the outputs need.
/// </summary>
internal sealed class RaderConvolution : ConvolutionTransform
{
    public RaderConvolution(Formula taps)
        : base(taps, quarterTurns: 0, border: 1) =>
        Require(taps is TapsDiagonal { Filter: RaderSpectrum, Rows: > 1 }, "raderconv takes taps(raderfilter(p,g)).");

    internal override string Symbol => "raderconv";

    public override Formula Through(Formula down, Formula? mirror = null)
    {
        // With s the sum of the other inputs, X[0] = x[0] + s; and x[0] reaches every other output through the first
        // bin, as x[0] - s/n. The filter makes that bin t = -s/n, so X[0] = x[0] - n·t.
        var firstBin = Sum(new MatrixLiteral([1, -Size], [1, 1]), I(Size - 1));
        return Sum(I(1), mirror ?? down.Transpose()) * firstBin * Sum(I(1), Response.Of(down, Taps)) * Sum(I(1), down);
    }

    internal override Formula WithOperands(Formula[] operands) => new RaderConvolution(operands[0]);
}
