namespace Twiddle.Numerics;

/// <summary>The number theory that the rules need. Products are taken in 64 bits or more, so none overflows.</summary>
internal static class Integers
{
    public static long Gcd(long a, long b)
    {
        while (b != 0)
            (a, b) = (b, a % b);
        return Math.Abs(a);
    }

    /// <summary>The remainder in 0 to modulus - 1, also for a negative value.</summary>
    public static long Mod(long value, long modulus) => value % modulus is var rest && rest < 0 ? rest + modulus : rest;

    public static long CeilingDivide(long value, long divisor) => (value + divisor - 1) / divisor;

    public static long RoundUp(long value, long multiple) => CeilingDivide(value, multiple) * multiple;

    /// <summary>The product of some sizes, or <see cref="long.MaxValue"/> where it would overflow.</summary>
    public static long ProductOf(IEnumerable<int> sizes)
    {
        long product = 1;
        foreach (int size in sizes)
        {
            bool overflows = size != 0 && Math.Abs(product) > long.MaxValue / Math.Abs((long)size);
            product = overflows ? long.MaxValue : product * size;
        }
        return product;
    }

    /// <summary>The prime factors in ascending order, with repeats.</summary>
    public static List<int> PrimeFactors(int n)
    {
        var factors = new List<int>();
        for (int p = 2; (long)p * p <= n; p++)
        {
            for (; n % p == 0; n /= p)
                factors.Add(p);
        }
        if (n > 1)
            factors.Add(n);
        return factors;
    }

    public static int LargestPrimeFactor(int n) => n < 2 ? 1 : PrimeFactors(n)[^1];

    /// <summary>Whether every prime factor of a positive number is at most some limit.</summary>
    public static bool HasNoFactorAbove(int n, int limit)
    {
        for (int p = 2; p <= limit && n > limit; p++)
        {
            while (n % p == 0)
                n /= p;
        }
        return n <= limit;
    }

    public static bool IsPrime(int n) => n >= 2 && LargestPrimeFactor(n) == n;

    /// <summary>The divisors other than 1 and n, in ascending order.</summary>
    public static List<int> ProperDivisors(int n)
    {
        var divisors = new List<int>();
        for (int d = 2; (long)d * d <= n; d++)
        {
            if (n % d == 0)
                divisors.Add(d);
        }
        for (int i = divisors.Count - 1; i >= 0; i--)
        {
            if (n / divisors[i] != divisors[i])
                divisors.Add(n / divisors[i]);
        }
        return divisors;
    }

    /// <summary>value^exponent mod modulus, for a modulus that fits 32 bits.</summary>
    public static int Power(long value, long exponent, int modulus)
    {
        long result = 1 % modulus;
        for (value = Mod(value, modulus); exponent > 0; exponent >>= 1, value = value * value % modulus)
        {
            if ((exponent & 1) != 0)
                result = result * value % modulus;
        }
        return (int)result;
    }

    /// <summary>The inverse of a value that is coprime to the modulus.</summary>
    public static int Inverse(long value, int modulus)
    {
        // Euclid's algorithm. Each rest is the value times its factor, modulo the modulus.
        long rest = modulus, factor = 0;
        long nextRest = Mod(value, modulus), nextFactor = 1;
        while (nextRest != 0)
        {
            long quotient = rest / nextRest;
            (rest, nextRest) = (nextRest, rest - quotient * nextRest);
            (factor, nextFactor) = (nextFactor, factor - quotient * nextFactor);
        }
        return (int)Mod(factor, modulus);
    }

    /// <summary>The smallest generator of the nonzero residues of a prime.</summary>
    public static int PrimitiveRoot(int prime)
    {
        var factors = PrimeFactors(prime - 1);
        int root = 1;
        while (factors.Exists(factor => Power(root, (prime - 1) / factor, prime) == 1))
            root++;
        return root;
    }

    /// <summary>
    /// Every number from lowest to highest whose prime factors are all among the given ones, in ascending order.
    /// </summary>
    public static List<long> Smooth(long lowest, long highest, params ReadOnlySpan<int> primes)
    {
        List<long> numbers = [1];
        foreach (int prime in primes)
        {
            for (int i = 0; i < numbers.Count; i++)
            {
                if (numbers[i] <= highest / prime)
                    numbers.Add(numbers[i] * prime);
            }
        }
        numbers.RemoveAll(number => number < lowest);
        numbers.Sort();
        return numbers;
    }
}
