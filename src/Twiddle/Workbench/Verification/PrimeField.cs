using System.Numerics;

namespace Twiddle.Verification;

/// <summary>
/// The integers modulo a prime that is 1 mod some order, with a root of unity of that order. Reading w(Order,1) as that
/// root turns every identity among rationals and roots of unity into one that holds here, with no rounding.
/// </summary>
internal sealed record PrimeField(BigInteger Prime, BigInteger Order, BigInteger Root)
{
    /// <summary>Miller and Rabin's test with these bases makes no mistake below 2^64.</summary>
    private static readonly BigInteger[] Witnesses = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

    /// <summary>Draws the prime and the root afresh, so that no formula can be written to suit them.</summary>
    public static PrimeField AtRandom(BigInteger order, IEnumerable<long> factorsOfOrder, int bits)
    {
        var fewest = (BigInteger.One << (bits - 1)) / order + 1;
        BigInteger prime, root;
        do
            prime = (fewest + Below(fewest - 2)) * order + 1;
        while (!IsPrime(prime));
        do
            root = BigInteger.ModPow(1 + Below(prime - 1), (prime - 1) / order, prime);
        while (factorsOfOrder.Any(factor => BigInteger.ModPow(root, order / factor, prime).IsOne));
        return new(prime, order, root);
    }

    public BigInteger RandomElement() => Below(Prime);

    public BigInteger Inverse(BigInteger value) => BigInteger.ModPow(value, Prime - 2, Prime);

    private static BigInteger Below(BigInteger limit)
    {
        // The spare bytes make the remainders as good as uniform.
        byte[] bytes = new byte[limit.GetByteCount() + sizeof(long)];
        Random.Shared.NextBytes(bytes);
        return new BigInteger(bytes, isUnsigned: true) % limit;
    }

    private static bool IsPrime(BigInteger number) =>
        Array.TrueForAll(Witnesses, witness => !(number % witness).IsZero)
        && Array.TrueForAll(Witnesses, witness => PassesAsPrime(number, witness));

    private static bool PassesAsPrime(BigInteger number, BigInteger witness)
    {
        int twos = (int)BigInteger.TrailingZeroCount(number - 1);
        var power = BigInteger.ModPow(witness, number >> twos, number);
        if (power.IsOne)
            return true;
        for (int i = 0; i < twos; i++)
        {
            if (power == number - 1)
                return true;
            power = power * power % number;
        }
        return false;
    }
}
