using System.Globalization;
using System.Numerics;
using System.Text;

namespace Twiddle.Formulas;

/// <summary>Writes a scalar as text that parses back to an equal one.</summary>
internal static class ScalarPrinter
{
    public static string Print(Scalar scalar)
    {
        var text = new StringBuilder();
        foreach (var term in scalar.Terms)
        {
            // w(4,1) is -i.
            bool isNegative = term.Order == 4 ? term.Numerator.Sign >= 0 : term.Numerator.Sign < 0;
            if (text.Length > 0)
                text.Append(isNegative ? " - " : " + ");
            else if (isNegative)
                text.Append('-');

            var factors = new List<string>();
            if (term.Radicand != 1)
                factors.Add(FormattableString.Invariant($"sqrt({term.Radicand})"));
            if (term.Order != 1)
                factors.Add(term.Order == 4 ? "i" : FormattableString.Invariant($"w({term.Order},{term.Power})"));
            if (factors.Count == 0 || BigInteger.Abs(term.Numerator) != term.Denominator)
                factors.Insert(0, Rational(BigInteger.Abs(term.Numerator), term.Denominator));
            text.AppendJoin('*', factors);
        }
        if (scalar.Divisor is { } divisor)
            return scalar.Terms.Count == 1 ? $"{text}/({divisor})" : $"({text})/({divisor})";
        return text.Length == 0 ? "0" : text.ToString();
    }

    /// <summary>A decimal where that is exact and no longer than the fraction.</summary>
    private static string Rational(BigInteger numerator, BigInteger denominator)
    {
        string whole = numerator.ToString(CultureInfo.InvariantCulture);
        if (denominator.IsOne)
            return whole;
        string fraction = $"{whole}/{denominator.ToString(CultureInfo.InvariantCulture)}";
        for (int places = 1; places + 2 <= fraction.Length; places++)
        {
            numerator *= 10;
            if ((numerator % denominator).IsZero)
            {
                string digits = (numerator / denominator).ToString(CultureInfo.InvariantCulture);
                digits = digits.PadLeft(places + 1, '0');
                return digits.Insert(digits.Length - places, ".");
            }
        }
        return fraction;
    }
}
