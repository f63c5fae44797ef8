using System.Globalization;
using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>Reads a matrix entry: sums, products and quotients of decimals, i, w(N,k) and sqrt(n).</summary>
internal sealed class ScalarParser(TextCursor cursor)
{
    private const int MostDigits = 400;
    private const int MostBits = 8192;

    // Multiplying sums multiplies their terms. This bounds the work that one text can ask for.
    private long termsLeft = 1 << 20;

    public Scalar Sum()
    {
        int start = cursor.Position;
        var terms = new List<ScalarTerm>();
        bool isNegative = !cursor.Take("+") && cursor.Take("-");
        do
        {
            terms.AddRange((isNegative ? -Product() : Product()).Terms);
            isNegative = cursor.Take("-");
        }
        while (isNegative || cursor.Take("+"));

        // Merging fractions multiplies their denominators.
        if (terms.Select(term => term.Denominator).Distinct().Sum(denominator => denominator.GetBitLength()) > 16 * MostBits)
            throw new FormulaFormatException("The entry has too many terms.", start);
        var sum = Checked(Scalar.Of(terms), start);
        return Complex.IsFinite(sum.Value) ? sum : throw new FormulaFormatException("The entry is too large for a double.", start);
    }

    private static Scalar Checked(Scalar value, int start) =>
        value.Terms.Any(term => term.Numerator.GetBitLength() > MostBits || term.Denominator.GetBitLength() > MostBits)
            ? throw new FormulaFormatException("The entry has too many digits.", start)
            : value;

    private Scalar Product()
    {
        var product = Factor();
        while (cursor.Next is '*' or '/')
        {
            int start = cursor.Position;
            var factor = cursor.Take("*") ? Factor()
                : (cursor.Take("/") ? Factor().Reciprocal() : null) ?? throw new FormulaFormatException("Cannot divide by zero or by a sum.", start);
            if ((termsLeft -= (long)product.Terms.Count * factor.Terms.Count) < 0)
                throw new FormulaFormatException("The entries have too many terms.", start);
            product = Checked(TextCursor.At(start, () => product * factor), start);
        }
        return product;
    }

    private Scalar Factor()
    {
        int start = cursor.Position;
        if (cursor.Next == '(')
            return cursor.Enclosed("(", Sum, ")");
        if (char.IsAsciiDigit(cursor.Next) || cursor.Next == '.')
            return Decimal(start) * (cursor.Take("i") ? Scalar.ImaginaryOne : Scalar.One);
        string name = cursor.TakeName();
        if (name == "i")
            return Scalar.ImaginaryOne;
        if (name is not ("w" or "sqrt"))
            throw name == "" ? cursor.Expected("a number") : new FormulaFormatException("Expected a number, i, w(N,k) or sqrt(n).", start);
        return (name, cursor.Enclosed("(", () => cursor.TakeList(cursor.TakeInteger), ")")) switch
        {
            ("w", [> 0 and var order, var power]) => TextCursor.At(start, () => Scalar.Root(order, power)),
            ("sqrt", [>= 0 and var radicand]) when (termsLeft -= (long)Math.Sqrt(radicand) / 64) >= 0 =>
                TextCursor.At(start, () => Scalar.Sqrt(radicand)),
            _ => throw new FormulaFormatException("Write w(N,k) with N at least 1, or sqrt(n) of a modest whole number.", start),
        };
    }

    private Scalar Decimal(int start)
    {
        string[] parts = cursor.TakeRun(c => char.IsAsciiDigit(c) || c == '.').Split('.');
        string digits = string.Concat(parts);
        long exponent = cursor.TakeRun(c => c is 'e' or 'E').Length switch
        {
            0 => 0,
            1 when cursor.TakeRun(c => c == '+').Length <= 1 => cursor.TakeInteger(),
            _ => throw new FormulaFormatException("This is not a number.", start),
        };
        if (parts.Length > 2 || digits.Length == 0)
            throw new FormulaFormatException("This is not a number.", start);
        if (digits.Length > MostBits / 3 || Math.Abs(exponent) > MostDigits)
            throw new FormulaFormatException("The number has too many digits, or too large an exponent.", start);
        int places = (parts.Length == 2 ? parts[1].Length : 0) - (int)exponent;
        var whole = BigInteger.Parse(digits, CultureInfo.InvariantCulture);
        return Scalar.Ratio(whole * BigInteger.Pow(10, Math.Max(-places, 0)), BigInteger.Pow(10, Math.Max(places, 0)));
    }
}
