using System.Collections.Concurrent;
using Twiddle.Rules;
using Twiddle.Rules.Real;

namespace Twiddle.Kernels;

/// <summary>Chooses the rule by which a transform is written out inside a kernel: the one with the fewest operations.</summary>
internal static class KernelAlgorithms
{
    private const int LargestRemembered = 64;

    // Deriving a prime's exact constants takes longer than the rest of its kernel.
    private static readonly ConcurrentDictionary<Transform, Formula> Fused = new(), Unfused = new();

    public static Formula For(Transform transform, bool hasFma) =>
        transform.Size > LargestRemembered ? Choose(transform, hasFma) : (hasFma ? Fused : Unfused).GetOrAdd(transform, known => Choose(known, hasFma));

    private static Formula Choose(Transform transform, bool hasFma)
    {
        int n = transform.Size;
        switch (transform)
        {
            case InverseRealDft when n % 2 == 0 && n > 4:
                return RealByPairs.Of(transform, 2);
            case RealDft or InverseRealDft:
                return RealByComplex.Of(transform);
            case not Dft:
                return CosineRules.Of(transform).Last();
        }
        if (n == 1)
            return I(1);
        var factors = Integers.PrimeFactors(n);
        int prime = factors[0], power = (int)Integers.ProductOf(factors.FindAll(factor => factor == prime));
        return n == 2 ? new MatrixLiteral([1, 1], [1, -1])
            : n == prime ? n > LargestRemembered ? Rader.Of(n) : ReducedPrime.Of(n, reducesThree: !hasFma && n % 12 == 1)
            : n != power ? GoodThomas.Of(power, n / power)
            : prime == 2 ? SplitRadix.Of(n)
            : DecimationInTime.Of(prime, n / prime);
    }
}
