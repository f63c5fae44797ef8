using System.Numerics;

namespace Twiddle.Verification;

/// <summary>Evaluates formulas in a prime field.</summary>
internal abstract class FieldEvaluator<T>(PrimeField primeField) : Evaluator<T>
{
    private readonly Dictionary<long, T[]> squaresOfRoots = [];
    private readonly Dictionary<Scalar, T> constants = [];
    private readonly Dictionary<long, T> squareRoots = [];
    private readonly Dictionary<(OperandDiagonal Operand, bool IsConjugated), T[]> operands = [];

    public PrimeField Field => primeField;

    /// <summary>Whether a divisor happened to vanish in this field, so that its results mean nothing.</summary>
    public bool HasDividedByZero { get; private set; }

    protected abstract T One { get; }

    /// <summary>The element for an integer from 0 to the prime - 1.</summary>
    public abstract T FromInteger(BigInteger value);

    public abstract BigInteger ToInteger(T value);

    public sealed override T Constant(Scalar value)
    {
        if (!constants.TryGetValue(value, out var sum))
        {
            sum = FromInteger(0);
            foreach (var term in value.Terms)
                sum = Add(sum, ValueOf(term));
            if (value.Divisor is { } divisor)
                sum = Multiply(sum, FromInteger(Invert(ToInteger(Constant(divisor)))));
            constants[value] = sum;
        }
        return sum;
    }

    public sealed override T Root(long order, long power)
    {
        if (!squaresOfRoots.TryGetValue(order, out var squares))
        {
            squaresOfRoots[order] = squares = new T[BitOperations.Log2((ulong)order) + 1];
            squares[0] = FromInteger(BigInteger.ModPow(Field.Root, Field.Order / order, Field.Prime));
            for (int i = 1; i < squares.Length; i++)
                squares[i] = Multiply(squares[i - 1], squares[i - 1]);
        }
        var root = One;
        for (long bits = Integers.Mod(power, order); bits != 0; bits &= bits - 1)
            root = Multiply(root, squares[BitOperations.TrailingZeroCount(bits)]);
        return root;
    }

    protected sealed override Formula? BreakDown(Transform transform) => QuickTransforms.Of(transform);

    protected sealed override T[] EntriesOf(OperandDiagonal operand, bool isConjugated) => Drawn(operand, isConjugated);

    public T RandomElement() => FromInteger(Field.RandomElement());

    /// <summary>No polynomial ties a complex number to its conjugate, so the two are drawn apart.</summary>
    public T[] Drawn(OperandDiagonal operand, bool isConjugated)
    {
        var key = (operand, isConjugated && !operand.IsReal);
        if (!operands.TryGetValue(key, out var entries))
        {
            entries = [.. Enumerable.Range(0, operand.Rows).Select(_ => RandomElement())];
            operands[key] = entries;
        }
        return entries;
    }

    private BigInteger Invert(BigInteger value)
    {
        var reciprocal = Field.Inverse(value);
        HasDividedByZero |= reciprocal.IsZero;
        return reciprocal;
    }

    private T ValueOf(ScalarTerm term)
    {
        var numerator = term.Numerator % Field.Prime + Field.Prime;
        var reciprocal = term.Denominator.IsOne ? 1 : Invert(term.Denominator);
        var value = FromInteger(numerator * reciprocal % Field.Prime);
        foreach (long prime in Survey.Factors(term.Radicand))
            value = Multiply(value, SquareRoot(prime));
        return Multiply(value, Root(term.Order, term.Power));
    }

    /// <summary>
    /// The positive root of a prime, by Gauss: Σ w(p,k²) is √p where p is 1 mod 4, and -i·√p where it is 3 mod 4.
    /// </summary>
    private T SquareRoot(long prime)
    {
        if (prime == 2)
            return Add(Root(8, 1), Root(8, -1));
        if (!squareRoots.TryGetValue(prime, out var root))
        {
            root = One;
            for (long k = 1; k < prime; k++)
                root = Add(root, Root(prime, k * k));
            squareRoots[prime] = root = Multiply(root, Root(4, prime % 4 == 3 ? 3 : 0));
        }
        return root;
    }
}

/// <summary>
/// A field whose elements fit a machine word.
/// They are kept times 2^64, as Montgomery's multiplication needs no division.
/// </summary>
internal sealed class WordField(PrimeField primeField) : FieldEvaluator<ulong>(primeField)
{
    public const int Bits = 63;

    private readonly ulong prime = (ulong)primeField.Prime;

    // The inverse mod 2^64, by Euler's theorem.
    private readonly ulong primeInverse =
        (ulong)BigInteger.ModPow(primeField.Prime, long.MaxValue, BigInteger.One << 64);

    protected override ulong One { get; } = (ulong)((BigInteger.One << 64) % primeField.Prime);

    public override ulong FromInteger(BigInteger value) => (ulong)((value << 64) % prime);

    public override BigInteger ToInteger(ulong value) => Multiply(value, 1);

    public override ulong Add(ulong a, ulong b) => Raised(a + b - prime);

    public override ulong Multiply(ulong a, ulong b)
    {
        ulong high = Math.BigMul(a, b, out ulong low);
        return Raised(high - Math.BigMul(low * primeInverse, prime, out _));
    }

    /// <summary>Adds the prime to a difference that went below zero.</summary>
    private ulong Raised(ulong difference) => difference + (prime & (ulong)((long)difference >> 63));
}

/// <summary>A field of any size, for formulas that mix roots of many orders.</summary>
internal sealed class LargeField(PrimeField primeField) : FieldEvaluator<BigInteger>(primeField)
{
    protected override BigInteger One => BigInteger.One;

    public override BigInteger FromInteger(BigInteger value) => value;

    public override BigInteger ToInteger(BigInteger value) => value;

    public override BigInteger Add(BigInteger a, BigInteger b) => (a + b) % Field.Prime;

    public override BigInteger Multiply(BigInteger a, BigInteger b) => a * b % Field.Prime;
}
