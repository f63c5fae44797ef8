using System.Globalization;

namespace Twiddle.Cli;

/// <summary>Numbers for people to read. Files and JSON get every digit instead.</summary>
internal static class Readable
{
    /// <summary>Rounded to some significant digits, with an exponent only if it is very large or small.</summary>
    public static string Number(double value, int digits)
    {
        double rounded = Rounded(value, digits) + 0;
        bool isOrdinary = Math.Abs(rounded) is 0 or (>= 1e-4 and < 1e9);
        return rounded.ToString(isOrdinary ? "R" : "0.########e0", CultureInfo.InvariantCulture);
    }

    /// <summary>With that many decimals. Adding zero turns -0 into 0.</summary>
    public static string Fixed(double value, int decimals) =>
        (Math.Round(value, decimals) + 0).ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>The nearest number with that many significant digits.</summary>
    public static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The least of 1, 2 and 5 times a power of ten that reaches the given step.</summary>
    public static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    /// <summary>The power of a thousand that suits frequencies up to this one, and its prefix.</summary>
    public static (double Factor, string Prefix) Multiple(double hertz) =>
        Math.Abs(hertz) switch { >= 1e9 => (1e9, "G"), >= 1e6 => (1e6, "M"), >= 1e4 => (1e3, "k"), _ => (1, "") };

    /// <summary>Such as 433.92 MHz.</summary>
    public static string Hertz(double hertz, int digits)
    {
        var (factor, prefix) = Multiple(hertz);
        return $"{Number(hertz / factor, digits)} {prefix}Hz";
    }

    /// <summary>Such as 440, 20k or 1.2M.</summary>
    public static string Compact(double hertz)
    {
        var (factor, prefix) = Multiple(hertz);
        return Number(hertz / factor, 7) + prefix;
    }

    /// <summary>To a hundredth of the distance between bins.</summary>
    public static string Frequency(double frequency, double resolution)
    {
        int decimals = (int)Math.Clamp(Math.Ceiling(-Math.Log10(resolution / 100)), 0, 40);
        return frequency.ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }
}
