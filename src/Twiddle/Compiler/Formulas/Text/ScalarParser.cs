using System.Globalization;
using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>A matrix entry as it is written, which has a value once its names have.</summary>
internal delegate Scalar EntryTemplate(Bindings values, Expansion expansion);

/// <summary>
/// Reads an entry: sums, products, quotients and powers of decimals, names, i, w(N,k), sqrt(n), and cos and sin.
/// </summary>
internal sealed class ScalarParser(TextCursor cursor, NameUses names)
{
    private const int MostDigits = 400;

    private readonly IntegerParser integers = new(cursor, names);

    /// <summary>The exact value of a decimal.</summary>
    public static Scalar Parse(string text) => new ScalarParser(new(text), new()).Sum()(Bindings.None, new());

    public EntryTemplate Sum()
    {
        int start = cursor.Position;
        var parts = new List<(EntryTemplate Part, bool IsNegative)>();
        bool isNegative = !cursor.Take("+") && cursor.Take("-");
        do
        {
            parts.Add((Product(Power), isNegative));
            isNegative = cursor.Take("-");
        }
        while (isNegative || cursor.Take("+"));

        return (values, expansion) =>
        {
            var terms = new List<Scalar>();
            foreach (var (part, isSubtracted) in parts)
            {
                var value = part(values, expansion);
                terms.Add(isSubtracted ? -value : value);
            }
            return EntryArithmetic.Add(terms, expansion, start);
        };
    }

    /// <summary>A product, given how to read its factors other than the divisors.</summary>
    private EntryTemplate Product(Func<EntryTemplate> readFactor)
    {
        var first = readFactor();
        if (cursor.Next is not ('*' or '/'))
            return first;
        var others = new List<(EntryTemplate Factor, bool Divides, int OperatorAt)>();
        while (cursor.Next is '*' or '/')
        {
            int operatorAt = cursor.Position;
            bool divides = !cursor.Take("*") && cursor.Take("/");
            others.Add((divides ? Power() : readFactor(), divides, operatorAt));
        }

        return (values, expansion) =>
        {
            var product = first(values, expansion);
            foreach (var (factor, divides, operatorAt) in others)
            {
                var value = factor(values, expansion);
                value = divides ? EntryArithmetic.Invert(value, operatorAt) : value;
                product = EntryArithmetic.Multiply(product, value, expansion, operatorAt);
            }
            return product;
        };
    }

    private EntryTemplate Power()
    {
        var factor = Factor();
        int operatorAt = cursor.Position;
        if (!cursor.Take("^"))
            return factor;
        var exponent = integers.Signed();
        return (values, expansion) =>
            EntryArithmetic.Raise(
                factor(values, expansion), exponent.Evaluate(values, expansion), expansion, operatorAt);
    }

    private EntryTemplate Factor()
    {
        int start = cursor.Position;
        if (cursor.Next == '(')
            return cursor.Enclosed("(", Sum, ")");
        if (char.IsAsciiDigit(cursor.Next) || cursor.Next == '.')
        {
            var number = Decimal(start);
            return cursor.Take("i") ? (values, _) => number * ValueOfI(values) : (_, _) => number;
        }

        string name = cursor.TakeName();
        if (name == "")
            throw cursor.Expected("a number");
        if (name == "i")
            return (values, _) => ValueOfI(values);
        if (name is "w" or "sqrt" && cursor.Next == '(')
            return Irrational(name, start);
        if (name is "cos" or "sin" && cursor.Next == '(')
        {
            var angle = cursor.Enclosed("(", Angle, ")");
            return (values, expansion) => EntryArithmetic.Wave(name == "sin", angle(values, expansion), start);
        }
        var whole = integers.Named(name, start);
        return (values, expansion) => Scalar.Ratio(whole.Evaluate(values, expansion), 1);
    }

    /// <summary>A name i hides the imaginary unit.</summary>
    private static Scalar ValueOfI(Bindings values) =>
        values.Find("i") is long value ? Scalar.Ratio(value, 1) : Scalar.ImaginaryOne;

    /// <summary>A product that has pi as one of its factors. Its value is that of the others.</summary>
    private EntryTemplate Angle()
    {
        int start = cursor.Position;
        int pis = 0;
        EntryTemplate FactorOrPi()
        {
            if (!cursor.TakeWord("pi") && !cursor.Take("π"))
                return Power();
            pis++;
            return (_, _) => Scalar.One;
        }

        bool isNegative = cursor.Take("-");
        var product = Product(FactorOrPi);
        if (pis != 1 || cursor.Next != ')')
        {
            throw new FormulaFormatException(
                "Write an angle as a product with pi as one factor, such as pi/8 or (2*k+1)*pi/(2*n).", start);
        }
        return isNegative ? (values, expansion) => -product(values, expansion) : product;
    }

    private EntryTemplate Irrational(string name, int start)
    {
        var arguments = integers.Arguments();
        return (values, expansion) => (name, IntegerExpression.EvaluateAll(arguments, values, expansion)) switch
        {
            ("w", [> 0 and var order, var power]) => TextCursor.At(start, () => Scalar.Root(order, power)),
            ("sqrt", [>= 0 and var radicand]) => EntryArithmetic.SquareRoot(radicand, expansion, start),
            _ => throw new FormulaFormatException(
                "Write w(N,k) with N at least 1, or sqrt(n) with n at least 0.", start),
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
        if (digits.Length > EntryArithmetic.MostBits / 3 || Math.Abs(exponent) > MostDigits)
            throw new FormulaFormatException("The number has too many digits, or too large an exponent.", start);
        int places = (parts.Length == 2 ? parts[1].Length : 0) - (int)exponent;
        var whole = BigInteger.Parse(digits, CultureInfo.InvariantCulture);
        return Scalar.Ratio(whole * BigInteger.Pow(10, Math.Max(-places, 0)), BigInteger.Pow(10, Math.Max(places, 0)));
    }
}
