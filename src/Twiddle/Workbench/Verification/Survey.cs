using System.Numerics;

namespace Twiddle.Verification;

/// <summary>
/// What it takes to evaluate some formulas exactly:
/// which roots of unity, how much work, and how large the entries can be.
/// </summary>
internal sealed class Survey
{
    private const int MostOrderBits = 512;

    /// <summary>A square root is a Gauss sum, with as many terms as its radicand.</summary>
    private const long LargestRadicand = 1 << 20;

    /// <summary>What taking real parts adds to the height: a sum of up to four terms, and a denominator of 2.</summary>
    private const int RealPartBits = 3;

    private readonly int longestVector, longestSide;
    private readonly double mostWork, heightBits;
    private readonly HashSet<long> orders = [], radicands = [];

    // A bound on the degree of an entry in the values of the operands, which are drawn at random as z is.
    private double operandFactors;

    /// <exception cref="ArgumentException">A limit is passed.</exception>
    public Survey(int longestVector, double mostWork, params Formula[] formulas)
    {
        this.longestVector = longestVector;
        this.mostWork = mostWork;
        foreach (var formula in formulas)
        {
            heightBits += 1 + Visit(formula, 1);
            longestSide = Math.Max(formula.Rows, formula.Columns);
        }
    }

    /// <summary>Every entry lies in the field of the roots of unity of this order.</summary>
    public BigInteger Order { get; private set; } = 2;

    /// <summary>The prime factors of <see cref="Order"/>.</summary>
    public HashSet<long> Primes { get; } = [2];

    /// <summary>False where the roots are too many, or a square root too large.</summary>
    public bool HasField { get; private set; } = true;

    /// <summary>Roughly, the multiplications in one evaluation of each formula.</summary>
    public double Work { get; private set; }

    /// <summary>The prime factors of a number of up to about 40 bits, with repeats.</summary>
    public static IEnumerable<long> Factors(long number)
    {
        for (long p = 2; p * p <= number; p++)
        {
            for (; number % p == 0; number /= p)
                yield return p;
        }
        if (number > 1)
            yield return number;
    }

    /// <summary>
    /// Minus the logarithm of the chance that unequal formulas agree in a random field with a prime of so many bits.
    /// Either the prime divides an entry of their difference, which the entry's height allows for few of the primes
    /// that are 1 mod the order; or the vector (1, z, z², …) has for z a root of a row's polynomial.
    /// </summary>
    public double CertaintyPerTrial(int bits)
    {
        double logOfPrimes = bits - 1 - BigInteger.Log(Order, 2) - Math.Log2(bits);
        double badPrime = Math.Log2(1 + heightBits / (bits - 1)) - logOfPrimes;
        double badVector = Math.Log2(longestSide + operandFactors) - (bits - 2);
        return -Math.Max(badPrime, badVector) - 1;
    }

    /// <summary>
    /// Returns a bound on the bits of the row sums of the formula, with denominators cleared, for every choice of
    /// roots.
    /// </summary>
    private double Visit(Formula formula, double copies)
    {
        double length = copies * Math.Max(formula.Rows, formula.Columns);
        if (length > longestVector)
        {
            throw new ArgumentException(
                $"The formula is too large to verify: it needs vectors past the limit of {longestVector} entries.");
        }
        Spend(formula is Identity or Product or TensorProduct ? 0 : length);
        switch (formula)
        {
            case TensorProduct tensor:
                return tensor.Terms().Sum(term => Visit(term.Factor, copies * term.Outer * term.Inner));
            case RealTransform real when QuickTransforms.Of(real) is null:
                Include(4);
                Include(RealLinear.OrderOf(real));
                Spend(length * real.Size);
                return Math.Log2(Math.Max(real.Size, real.Columns)) + 3 * RealPartBits;
            case RealTransform real:
                return Visit(QuickTransforms.Of(real)!, copies);
            case PartOperator:
                Include(4);
                return RealPartBits;
            case Transform transform and not ConvolutionTransform:
                Include(transform.Size);
                if (QuickTransforms.Of(transform) is { } quicker)
                    Visit(quicker, copies);
                else
                    Spend(length * transform.Size);
                return Math.Log2(transform.Size);
            case RootDiagonal roots:
                Include(roots.Order);
                return 0;
            case Spectrum spectrum:
                Include(spectrum.RealWeight is null ? spectrum.Order : 4 * spectrum.Order);
                return Visit(F(spectrum.Taps), 1) + (spectrum.RealWeight is null ? 0 : RealPartBits);
            case TapsDiagonal taps:
                return Visit(taps.Filter, 1);
            case Response response:
                return Visit(response.Scaled, 1) + Math.Log2(response.Columns);
            case OperandDiagonal:
                operandFactors += copies;
                return 0;
            case RowSumDiagonal sums:
                return Visit(sums.Operand, 1) + Math.Log2(sums.Operand.Columns);
            case Scaling scaling:
                return Visit([scaling.Factor]);
            case Diagonal diagonal:
                return Visit(Enumerable.Range(0, diagonal.Rows).Select(diagonal.EntryAt));
            case MatrixLiteral matrix:
                var entries =
                    from row in Enumerable.Range(0, matrix.Rows)
                    from column in Enumerable.Range(0, matrix.Columns)
                    select matrix[row, column];
                Spend(copies * entries.Count(entry => !entry.IsZero));
                return Visit(entries);
            case { Definition: { } definition }:
                return Visit(definition, copies);
            default:
                return formula.Operands.Sum(operand => Visit(operand, copies));
        }
    }

    private double Visit(IEnumerable<Scalar> entries)
    {
        var denominators = new HashSet<BigInteger>();
        double largest = 0, count = 1;
        foreach (var term in entries.Distinct().SelectMany(entry => entry.Terms))
        {
            Include(term.Order);
            if (term.Radicand > 1 && radicands.Add(term.Radicand))
            {
                HasField &= term.Radicand <= LargestRadicand;
                Include(8 * term.Radicand);
            }
            denominators.Add(term.Denominator);
            largest = Math.Max(largest, term.Numerator.GetBitLength() + Math.Log2(term.Radicand));
            count++;
        }
        double denominatorBits = denominators.Sum(denominator => (double)denominator.GetBitLength());
        var divisors = entries.Select(entry => entry.Divisor).OfType<Scalar>().Distinct();
        double divisorBits = divisors.Sum(divisor => 2 * Visit([divisor]));
        return largest + Math.Log2(count * entries.Count()) + denominatorBits + divisorBits;
    }

    private void Include(long order)
    {
        if (!HasField || !orders.Add(order))
            return;
        long missing = order / (long)BigInteger.GreatestCommonDivisor(Order, order);
        Primes.UnionWith(Factors(missing));
        Order *= missing;
        HasField = Order.GetBitLength() <= MostOrderBits;
    }

    private void Spend(double work)
    {
        Work += work;
        if (Work > mostWork)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"The formula is too large to verify: it takes more than {mostWork:0e0} operations."));
        }
    }
}
