using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>Numerator/Denominator · √Radicand · w(Order, Power).</summary>
internal readonly record struct ScalarTerm(
    BigInteger Numerator, BigInteger Denominator, long Radicand, long Order, long Power);

/// <summary>
/// An exact matrix entry: a sum of rational multiples of roots of unity and square roots, perhaps over another.
/// Like terms are merged, but sums that vanish only by a cyclotomic identity are kept as they are written.
/// </summary>
internal sealed class Scalar : IEquatable<Scalar>
{
    /// <summary>Orders and radicands stay below this, so that their arithmetic fits 64 bits.</summary>
    public const long LargestOrder = 1L << 40;

    /// <summary>A part below this share of the terms' size is only their rounding.</summary>
    private const double Rounding = 1e-28;

    /// <summary>A sum below this share of its terms' size may be zero, and has too few digits to divide by.</summary>
    private const double LeastDivisor = 1e-14;

    private readonly ScalarTerm[] terms;
    private (DoubleDouble Real, DoubleDouble Imaginary) precise;
    private volatile bool isEvaluated;

    private Scalar(ScalarTerm[] terms, Scalar? divisor = null)
    {
        this.terms = terms;
        Divisor = terms.Length == 0 ? null : divisor;
    }

    public static Scalar Zero { get; } = new([]);

    public static Scalar One { get; } = new([new(1, 1, 1, 1, 0)]);

    public static Scalar ImaginaryOne => Root(4, 3);

    public IReadOnlyList<ScalarTerm> Terms => terms;

    /// <summary>
    /// The sum that the terms are divided by, if any. It is not zero, and has no divisor of its own. It is kept as it
    /// is, since one over a sum of two roots of order n would be a sum of about n.
    /// </summary>
    public Scalar? Divisor { get; }

    public bool IsZero => terms.Length == 0;

    private Scalar Dividend => Divisor is null ? this : new(terms);

    private double SizeOfTerms => terms.Sum(term => Math.Abs(WeightOf(term).High));

    public (DoubleDouble Real, DoubleDouble Imaginary) Precise
    {
        get
        {
            if (!isEvaluated)
            {
                precise = Evaluate();
                isEvaluated = true;
            }
            return precise;
        }
    }

    public Complex Value => new(Precise.Real.High, Precise.Imaginary.High);

    public static implicit operator Scalar(int value) => Ratio(value, 1);

    public static Scalar operator +(Scalar a, Scalar b)
    {
        if (Equals(a.Divisor, b.Divisor))
            return Of([.. a.terms, .. b.terms]).Over(a.Divisor);
        var (left, right) = (a.Divisor ?? One, b.Divisor ?? One);
        return (a.Dividend * right + b.Dividend * left).Over(left * right);
    }

    public static Scalar operator -(Scalar a) =>
        new(Array.ConvertAll(a.terms, term => term with { Numerator = -term.Numerator }), a.Divisor);

    public static Scalar operator -(Scalar a, Scalar b) => a + -b;

    public static Scalar operator *(Scalar a, Scalar b)
    {
        var products = new List<ScalarTerm>();
        foreach (var x in a.terms)
        {
            foreach (var y in b.terms)
            {
                long order = Bounded(x.Order / Integers.Gcd(x.Order, y.Order), y.Order);
                long shared = Integers.Gcd(x.Radicand, y.Radicand);
                products.Add(new(
                    x.Numerator * y.Numerator * shared,
                    x.Denominator * y.Denominator,
                    Bounded(x.Radicand / shared, y.Radicand / shared),
                    order,
                    x.Power * (order / x.Order) + y.Power * (order / y.Order)));
            }
        }
        var divisor = a.Divisor is null || b.Divisor is null ? a.Divisor ?? b.Divisor : a.Divisor * b.Divisor;
        return Of(products).Over(divisor);
    }

    public static Scalar Ratio(BigInteger numerator, BigInteger denominator) =>
        Of([new(numerator, denominator, 1, 1, 0)]);

    /// <summary>exp(-2πi·power/order).</summary>
    public static Scalar Root(long order, long power) => Of([new(1, 1, 1, Bounded(order, 1), power)]);

    public static Scalar Sqrt(long radicand)
    {
        long outside = 1;
        radicand = Bounded(radicand, 1);
        for (long d = 2; d * d <= radicand; d++)
        {
            for (; radicand % (d * d) == 0; radicand /= d * d)
                outside *= d;
        }
        return radicand == 0 ? Zero : Of([new(outside, 1, radicand, 1, 0)]);
    }

    /// <summary>cos(2π·power/order).</summary>
    public static Scalar Cosine(long order, long power) =>
        Of([new(1, 2, 1, order, power), new(1, 2, 1, order, -power)]);

    /// <summary>sin(2π·power/order).</summary>
    public static Scalar Sine(long order, long power) => Cosine(4 * order, 4 * power - order);

    /// <summary>The sum of some terms, in the canonical form: reduced, merged and sorted.</summary>
    public static Scalar Of(IEnumerable<ScalarTerm> terms)
    {
        var sorted = new List<ScalarTerm>();
        foreach (var term in terms)
            sorted.Add(Canonical(term));
        if (sorted.Count > 1)
            sorted.Sort(Compare);
        var merged = new List<ScalarTerm>();
        foreach (var term in sorted)
        {
            if (merged.Count > 0 && Compare(merged[^1], term) == 0)
                merged[^1] = AddLike(merged[^1], term);
            else
                merged.Add(term);
            if (merged[^1].Numerator.IsZero)
                merged.RemoveAt(merged.Count - 1);
        }
        return new([.. merged]);
    }

    public Scalar Conjugate() =>
        Of(terms.Select(term => term with { Power = -term.Power })).Over(Divisor?.Conjugate());

    /// <summary>One over this; null for zero, or a sum that cancels too far to be told from it.</summary>
    public Scalar? Reciprocal() => Dividend.CanDivide() ? (Divisor ?? One).Over(Dividend) : null;

    /// <summary>Whether it is a number whose digits are known, as it may not be after arithmetic on divisors.</summary>
    public bool HasSoundDivisor() => Divisor?.CanDivide() ?? true;

    public bool Equals(Scalar? other) =>
        other is not null && terms.AsSpan().SequenceEqual(other.terms) && Equals(Divisor, other.Divisor);

    public override bool Equals(object? obj) => Equals(obj as Scalar);

    public override int GetHashCode() =>
        terms.Length == 0 ? 0 : HashCode.Combine(terms.Length, terms[0], terms[^1], Divisor);

    public override string ToString() => ScalarPrinter.Print(this);

    /// <summary>Zero for like terms, which differ only in their fractions.</summary>
    private static int Compare(ScalarTerm a, ScalarTerm b)
    {
        if (a.Order != b.Order)
            return a.Order.CompareTo(b.Order);
        return a.Power != b.Power ? a.Power.CompareTo(b.Power) : a.Radicand.CompareTo(b.Radicand);
    }

    private static ScalarTerm AddLike(ScalarTerm a, ScalarTerm b) => Canonical(a with
    {
        Numerator = a.Numerator * b.Denominator + b.Numerator * a.Denominator,
        Denominator = a.Denominator * b.Denominator,
    });

    /// <summary>Lowest terms, with the root in the lower half plane: the upper half is its negation.</summary>
    private static ScalarTerm Canonical(ScalarTerm term)
    {
        var common = BigInteger.GreatestCommonDivisor(term.Numerator, term.Denominator) * term.Denominator.Sign;
        var numerator = term.Numerator / common;
        long order = term.Order;
        long power = Integers.Mod(term.Power, order);
        if (2 * power >= order)
        {
            // w(n,k) = -w(2n, 2k - n).
            numerator = -numerator;
            power = 2 * power - order;
            order *= 2;
        }
        long divisor = Integers.Gcd(order, power);
        return new(numerator, term.Denominator / common, term.Radicand, order / divisor, power / divisor);
    }

    private static long Bounded(long a, long b) =>
        a <= LargestOrder / b
            ? a * b
            : throw new ArgumentException($"The order of a root, or a radicand, is past the limit of {LargestOrder}.");

    private static DoubleDouble WeightOf(ScalarTerm term) =>
        DoubleDouble.Ratio(term.Numerator, term.Denominator) * DoubleDouble.Sqrt(term.Radicand);

    private bool CanDivide() => terms.Length == 1 || Value.Magnitude > LeastDivisor * SizeOfTerms;

    /// <summary>Divides one plain sum by another, if there is one.</summary>
    private Scalar Over(Scalar? divisor) => divisor?.terms switch
    {
        null => this,
        [var (numerator, denominator, radicand, order, power)] =>
            this * Of([new(denominator, numerator * radicand, radicand, order, -power)]),
        _ => new(terms, divisor),
    };

    /// <summary>Smith's division, which squares nothing and so overflows only where its result does.</summary>
    private (DoubleDouble, DoubleDouble) EvaluateQuotient(Scalar divisor)
    {
        var (a, b) = Dividend.Precise;
        var (c, d) = divisor.Precise;
        if (Math.Abs(d.High) > Math.Abs(c.High))
            (a, b, c, d) = (b, -a, d, -c);
        var slope = d / c;
        var scale = c + d * slope;
        var (real, imaginary) = ((a + b * slope) / scale, (b - a * slope) / scale);
        double noise = double.Hypot(real.High, imaginary.High) * Rounding;
        return (Math.Abs(real.High) < noise ? 0 : real, Math.Abs(imaginary.High) < noise ? 0 : imaginary);
    }

    private (DoubleDouble, DoubleDouble) Evaluate()
    {
        if (Divisor is not null)
            return EvaluateQuotient(Divisor);
        DoubleDouble real = 0, imaginary = 0;
        double size = 0;
        foreach (var term in terms)
        {
            var weight = WeightOf(term);
            var root = DoubleDouble.Root(term.Order, term.Power);
            real += weight * root.Real;
            imaginary += weight * root.Imaginary;
            size += Math.Abs(weight.High);
        }

        // What is left of roots that cancel is rounding, and would hide that a constant is purely real or imaginary.
        double noise = terms.Any(term => term.Order > 4) ? size * Rounding : 0;
        return (Math.Abs(real.High) <= noise ? 0 : real, Math.Abs(imaginary.High) <= noise ? 0 : imaginary);
    }
}
