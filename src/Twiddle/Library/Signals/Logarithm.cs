using System.Numerics;

namespace Twiddle.Signals;

/// <summary>
/// The number exp(Growth + 2πi·Turns). The angle has twice the digits of a double, since whole turns are dropped from
/// its multiples.
/// </summary>
internal readonly record struct Logarithm(double Growth, DoubleDouble Turns)
{
    /// <summary>With so many bits of an angle looked up, three terms of a series serve for the rest.</summary>
    private const int CoarseBits = 10;

    private static readonly Complex[] CoarseRoots =
        [.. Enumerable.Range(0, 1 << CoarseBits).Select(step => Octant.Root(1 << CoarseBits, -step))];

    public Logarithm Inverse => new(-Growth, -Turns);

    public static Logarithm Of(Complex value, string name) => Complex.IsFinite(value) && value != 0
        ? new(Math.Log(value.Magnitude), double.Atan2Pi(value.Imaginary, value.Real) / 2)
        : throw new ArgumentOutOfRangeException(name, "The value must be finite and not zero.");

    /// <summary>Writes this number to the power k²/2, times another to the power k, for each k from 0.</summary>
    public void WriteChirp(Span<Complex> values, Logarithm linear = default)
    {
        // Fractions of a turn in fixed point add exactly, and drop whole turns by themselves.
        var half = FractionOf(Turns / 2);
        UInt128 angle = 0, step = half + FractionOf(linear.Turns);
        for (int k = 0; k < values.Length; k++, angle += step, step += half + half)
            values[k] = RootAt((ulong)(angle >> 64));
        if (Growth == 0 && linear.Growth == 0)
            return;
        for (int k = 0; k < values.Length; k++)
            values[k] *= Math.Exp(Growth * k * k / 2 + linear.Growth * k);
    }

    private static UInt128 FractionOf(DoubleDouble turns)
    {
        static UInt128 Of(double part) => (UInt128)(Int128)Math.ScaleB(part - Math.Round(part), 127) << 1;
        return Of(turns.High) + Of(turns.Low);
    }

    /// <summary>The point on the unit circle at a fraction of a turn, in units of 2^-64.</summary>
    private static Complex RootAt(ulong angle)
    {
        const int FineBits = 64 - CoarseBits;
        ulong coarse = (angle + (1UL << (FineBits - 1))) >> FineBits;
        double fine = (long)(angle - (coarse << FineBits)) * (Math.Tau / 2 / (1UL << 63));
        double square = fine * fine;
        double cosineLessOne = square * (square * (1.0 / 24) - 0.5);
        double sine = fine + fine * square * (square * (1.0 / 120) - 1.0 / 6);
        var root = CoarseRoots[coarse];
        return root + root * new Complex(cosineLessOne, sine);
    }
}
