using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>Exact arithmetic on the entries in a text, within limits. A fault is blamed on a position.</summary>
internal static class EntryArithmetic
{
    public const int MostBits = 8192;

    /// <summary>How many trial divisions take as long as one step of an expansion.</summary>
    public const int DivisionsPerStep = 64;

    /// <summary>The most bits in all the different denominators of a sum.</summary>
    private const int MostDenominatorBits = 16 * MostBits;

    public static Scalar Add(List<ScalarTerm> terms, Expansion expansion, int position)
    {
        // Merging fractions multiplies their denominators.
        if (terms.Select(term => term.Denominator).Distinct().Sum(part => part.GetBitLength()) > MostDenominatorBits)
            throw new FormulaFormatException("The entry has too many terms.", position);
        expansion.Spend(Words(terms), position);
        var sum = Checked(Scalar.Of(terms), position);
        return Complex.IsFinite(sum.Value)
            ? sum
            : throw new FormulaFormatException("The entry is too large for a double.", position);
    }

    public static Scalar Multiply(Scalar left, Scalar right, Expansion expansion, int position)
    {
        expansion.SpendTerms((long)left.Terms.Count * right.Terms.Count, position);
        expansion.Spend(Words(left.Terms) * right.Terms.Count + Words(right.Terms) * left.Terms.Count, position);
        return Checked(TextCursor.At(position, () => left * right), position);
    }

    public static Scalar Invert(Scalar value, int position) =>
        value.Reciprocal() ?? throw new FormulaFormatException("Cannot divide by zero or by a sum.", position);

    public static Scalar Raise(Scalar value, long exponent, Expansion expansion, int position)
    {
        var square = exponent < 0 ? Invert(value, position) : value;
        var power = Scalar.One;
        for (long bits = Math.Abs(exponent); bits > 0; bits >>= 1)
        {
            if (bits % 2 == 1)
                power = Multiply(power, square, expansion, position);
            if (bits > 1)
                square = Multiply(square, square, expansion, position);
        }
        return power;
    }

    public static Scalar SquareRoot(long radicand, Expansion expansion, int position)
    {
        expansion.SpendTerms((long)Math.Sqrt(Math.Min(radicand, Scalar.LargestOrder)) / DivisionsPerStep, position);
        return TextCursor.At(position, () => Scalar.Sqrt(radicand));
    }

    /// <summary>The machine words in some terms, each of which also counts for a few.</summary>
    private static long Words(IEnumerable<ScalarTerm> terms) =>
        terms.Sum(term => 2 + (term.Numerator.GetBitLength() + term.Denominator.GetBitLength()) / 64);

    private static Scalar Checked(Scalar value, int position) =>
        value.Terms.Any(term => term.Numerator.GetBitLength() > MostBits || term.Denominator.GetBitLength() > MostBits)
            ? throw new FormulaFormatException("The entry has too many digits.", position)
            : value;
}
