using System.Collections.Concurrent;
using Twiddle.Rules;
using Twiddle.Rules.Real;

namespace Twiddle.Kernels;

/// <summary>
/// Chooses the rule by which a transform is written out inside a kernel: the one with the fewest operations.
/// </summary>
internal static class KernelAlgorithms
{
    private const int LargestRemembered = 64;

    /// <summary>A larger prime goes by Rader's algorithm.</summary>
    private const int LargestReducedPrime = 64;

    // Deriving a prime's exact constants takes longer than the rest of its kernel.
    private static readonly ConcurrentDictionary<Transform, Formula> Fused = new(), Unfused = new();

    public static Formula For(Transform transform, bool hasFma)
    {
        if (transform.Size > LargestRemembered)
            return Choose(transform, hasFma);
        var remembered = hasFma ? Fused : Unfused;
        return remembered.GetOrAdd(transform, known => Choose(known, hasFma));
    }

    /// <summary>The last butterflies of the rule for F(n) each give the bins that are equal modulo this.</summary>
    public static int ColumnsOf(int n)
    {
        if (n == 1 || Integers.IsPrime(n))
            return 1;
        if (int.IsPow2(n))
            return n / 4;
        int power = FirstPower(n);
        return n / (power < n ? power : Integers.PrimeFactors(n)[0]);
    }

    /// <summary>The full power of the smallest prime in n.</summary>
    private static int FirstPower(int n)
    {
        var factors = Integers.PrimeFactors(n);
        return (int)Integers.ProductOf(factors.FindAll(factor => factor == factors[0]));
    }

    private static Formula Choose(Transform transform, bool hasFma)
    {
        int n = transform.Size;
        switch (transform)
        {
            case Dft:
                return ChooseForDft(n, hasFma);
            case InverseRealDft when n % 2 == 0 && n > 4:
                return RealByPairs.Of(transform, 2);
            case RealDft or InverseRealDft:
                return RealByComplex.Of(transform);
            default:
                return ByFourier.Of(transform).Last();
        }
    }

    private static Formula ChooseForDft(int n, bool hasFma)
    {
        if (n == 1)
            return I(1);
        if (n == 2)
            return new MatrixLiteral([1, 1], [1, -1]);
        int prime = Integers.PrimeFactors(n)[0];
        if (n == prime)
            return n > LargestReducedPrime ? Rader.Of(n) : ReducedPrime.Of(n, reducesThree: !hasFma && n % 12 == 1);
        int power = FirstPower(n);
        if (n != power)
            return GoodThomas.Of(power, n / power);
        return prime == 2 ? SplitRadix.Of(n) : DecimationInTime.Of(prime, n / prime);
    }
}
