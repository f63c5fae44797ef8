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

    public static Scalar Add(List<Scalar> parts, Expansion expansion, int position)
    {
        List<ScalarTerm> terms = [.. parts.Where(part => part.Divisor is null).SelectMany(part => part.Terms)];

        // Merging fractions multiplies their denominators.
        if (terms.Select(term => term.Denominator).Distinct().Sum(part => part.GetBitLength()) > MostDenominatorBits)
            throw new FormulaFormatException("The entry has too many terms.", position);
        expansion.Spend(Words(terms), position);
        var sum = Checked(Scalar.Of(terms), position);
        foreach (var quotient in parts.Where(part => part.Divisor is not null))
            sum = sum.IsZero ? quotient : Combine(sum, quotient, (a, b) => a + b, expansion, position);
        if (!sum.HasSoundDivisor())
            throw NoDivisor(position);
        return Complex.IsFinite(sum.Value)
            ? sum
            : throw new FormulaFormatException("The entry is too large for a double.", position);
    }

    public static Scalar Multiply(Scalar left, Scalar right, Expansion expansion, int position) =>
        Combine(left, right, (a, b) => a * b, expansion, position);

    public static Scalar Invert(Scalar value, int position) =>
        TextCursor.At(position, value.Reciprocal) ?? throw NoDivisor(position);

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

    /// <summary>The cosine or the sine of a rational multiple of π.</summary>
    public static Scalar Wave(bool isSine, Scalar halfTurns, int position)
    {
        if (halfTurns.IsZero)
            return isSine ? Scalar.Zero : Scalar.One;
        if (halfTurns is not { Divisor: null, Terms: [{ Radicand: 1, Order: 1 } fraction] })
            throw new FormulaFormatException("An angle must be pi times a fraction, such as 3*pi/8.", position);
        if (fraction.Denominator > Scalar.LargestOrder / 16)
            throw new FormulaFormatException("The angle's denominator is past the limit of 2^36.", position);
        long order = 2 * (long)fraction.Denominator;
        long power = (long)(fraction.Numerator % order);
        return isSine ? Scalar.Sine(order, power) : Scalar.Cosine(order, power);
    }

    private static FormulaFormatException NoDivisor(int position) =>
        new("Cannot divide by zero, or by a sum whose terms cancel to 14 digits.", position);

    /// <summary>An operation that may multiply each term of one scalar by each of the other.</summary>
    private static Scalar Combine(
        Scalar left, Scalar right, Func<Scalar, Scalar, Scalar> operation, Expansion expansion, int position)
    {
        var (a, b) = (TermsOf(left), TermsOf(right));
        expansion.SpendTerms((long)a.Count * b.Count, position);
        expansion.Spend(Words(a) * b.Count + Words(b) * a.Count, position);
        return Checked(TextCursor.At(position, () => operation(left, right)), position);
    }

    private static IReadOnlyList<ScalarTerm> TermsOf(Scalar value) =>
        value.Divisor is null ? value.Terms : [.. value.Terms, .. value.Divisor.Terms];

    /// <summary>The machine words in some terms, each of which also counts for a few.</summary>
    private static long Words(IEnumerable<ScalarTerm> terms) =>
        terms.Sum(term => 2 + (term.Numerator.GetBitLength() + term.Denominator.GetBitLength()) / 64);

    private static Scalar Checked(Scalar value, int position) =>
        TermsOf(value).Any(term => Math.Max(term.Numerator.GetBitLength(), term.Denominator.GetBitLength()) > MostBits)
            ? throw new FormulaFormatException("The entry has too many digits.", position)
            : value;
}
