using System.Numerics;

namespace Twiddle.Numerics;

/// <summary>
/// A real number of about 106 bits, the sum of two doubles. Constants are derived in it and rounded once.
/// </summary>
internal readonly record struct DoubleDouble(double High, double Low)
{
    /// <summary>A term of a series that is smaller than this changes none of those bits.</summary>
    private const double NegligibleTerm = 1e-34;

    private static readonly DoubleDouble TwoPi = new(6.283185307179586, 2.4492935982947064e-16);

    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        var high = ExactSum(a.High, b.High);
        var low = ExactSum(a.Low, b.Low);
        var sum = ExactSum(high.High, high.Low + low.High);
        return ExactSum(sum.High, sum.Low + low.Low);
    }

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        return ExactSum(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + (a.High * b.Low + a.Low * b.High));
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double quotient = a.High / b.High;
        return ExactSum(quotient, (a - b * quotient).High / b.High);
    }

    public static DoubleDouble Sqrt(DoubleDouble a)
    {
        DoubleDouble root = Math.Sqrt(a.High);
        return root.High == 0 ? root : root + (a - root * root).High / (2 * root.High);
    }

    /// <summary>The quotient of two integers of any size.</summary>
    public static DoubleDouble Ratio(BigInteger numerator, BigInteger denominator)
    {
        const int Bits = 53;
        if (numerator.GetBitLength() < Bits && denominator.GetBitLength() < Bits)
            return new DoubleDouble((long)numerator, 0) / (long)denominator;
        int shift = (int)(2 * Bits + denominator.GetBitLength() - numerator.GetBitLength());
        var scaled = shift >= 0 ? (numerator << shift) / denominator : numerator / (denominator << -shift);
        double high = (double)scaled;
        var sum = ExactSum(high, (double)(scaled - new BigInteger(high)));
        return new(Math.ScaleB(sum.High, -shift), Math.ScaleB(sum.Low, -shift));
    }

    /// <summary>The parts of exp(-2πi·power/order).</summary>
    public static (DoubleDouble Real, DoubleDouble Imaginary) Root(long order, long power)
    {
        var octant = new Octant(order, power);
        var angle = TwoPi * (new DoubleDouble(octant.Numerator, 0) / octant.Denominator);
        DoubleDouble cosine = 1, sine = angle, term = angle;
        for (int n = 2; Math.Abs(term.High) > NegligibleTerm; n += 2)
        {
            term = -term * angle / n;
            cosine += term;
            term = term * angle / (n + 1);
            sine += term;
        }
        if (octant.IsSwapped)
            (cosine, sine) = (sine, cosine);
        return (octant.NegatesReal ? -cosine : cosine, octant.NegatesImaginary ? -sine : sine);
    }

    private static DoubleDouble ExactSum(double a, double b)
    {
        double sum = a + b, part = sum - a;
        return new(sum, a - (sum - part) + (b - part));
    }
}
