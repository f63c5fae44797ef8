using System.Numerics;

namespace Twiddle.Signals;

/// <summary>
/// The number exp(Growth + 2πi·Turns). The angle has twice the digits of a double, since whole turns are dropped from
/// its multiples.
/// </summary>
internal readonly record struct Logarithm(double Growth, DoubleDouble Turns)
{
    public static Logarithm Of(Complex value, string name) => Complex.IsFinite(value) && value != 0
        ? new(Math.Log(value.Magnitude), double.Atan2Pi(value.Imaginary, value.Real) / 2)
        : throw new ArgumentOutOfRangeException(name, "The value must be finite and not zero.");

    public Complex Power(DoubleDouble exponent)
    {
        var turns = Turns * exponent;
        var (sine, cosine) = double.SinCosPi(2 * (turns.High - Math.Round(turns.High) + turns.Low));
        return Math.Exp(Growth * exponent.High) * new Complex(cosine, sine);
    }
}
