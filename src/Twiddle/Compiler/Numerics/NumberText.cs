using System.Globalization;
using System.Numerics;

namespace Twiddle.Numerics;

/// <summary>Writes computed numbers for people to read.</summary>
internal static class NumberText
{
    /// <summary>A complex number to some significant digits, without a part that is too small to show.</summary>
    public static string Of(Complex value, int digits)
    {
        double least = value.Magnitude * Math.Pow(10, -digits - 1);
        string Part(double part) => part.ToString($"g{digits}", CultureInfo.InvariantCulture);
        if (Math.Abs(value.Imaginary) <= least)
            return Part(value.Real + 0.0);
        string size = Part(Math.Abs(value.Imaginary));
        string imaginary = size == "1" ? "i" : size + "i";
        if (Math.Abs(value.Real) > least)
            return Part(value.Real) + (value.Imaginary < 0 ? "-" : "+") + imaginary;
        return value.Imaginary < 0 ? "-" + imaginary : imaginary;
    }
}
