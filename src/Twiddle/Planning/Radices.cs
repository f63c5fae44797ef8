using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>Finds the few ways to factor a size into kernels that are worth a closer look.</summary>
internal static class Radices
{
    /// <summary>What a pass costs whatever its radix, in operations for each point: a load, a twiddle and a store.</summary>
    private const double PassWork = 4;

    /// <summary>The best factorizations, each in descending order; none if the size has a prime factor too large for a kernel.</summary>
    public static List<int[]> Best(int size, int count, Target target)
    {
        var kernels = Integers.ProperDivisors(size).FindAll(divisor => divisor <= Lowerer.LargestKernel);
        kernels.AddRange(size is > 1 and <= Lowerer.LargestKernel ? [size] : []);
        double[] work = [.. kernels.ConvertAll(radix => PassWork + Work(radix, target))];
        var best = new List<Factorization>();
        void Extend(int rest, int largest, int[] radices, double cost)
        {
            // No kernel does a doubling of the size for less than this, which prunes nearly everything.
            if (best.Count == count && cost + Math.Log2(rest) * (1 + PassWork / 6) >= best[^1].Cost)
                return;
            if (rest == 1)
            {
                best.Insert(best.FindLastIndex(other => other.Cost <= cost) + 1, new(radices, cost));
                best.RemoveRange(Math.Min(count, best.Count), Math.Max(0, best.Count - count));
            }
            for (int i = largest; i >= 0; i--)
            {
                if (rest % kernels[i] == 0)
                    Extend(rest / kernels[i], i, [.. radices, kernels[i]], cost + work[i]);
            }
        }

        if (Integers.LargestPrimeFactor(size) <= Lowerer.LargestKernel)
            Extend(size, kernels.Count - 1, [], 0);
        return best.ConvertAll(found => found.Radices);
    }

    /// <summary>About how many vector operations a whole transform takes for each point. A prime too large for a kernel counts as two convolutions.</summary>
    public static double WorkOf(int size, Target target) =>
        Best(size, 1, target) is [var radices] ? radices.Sum(radix => PassWork + Work(radix, target)) : 10 * Math.Log2(size);

    /// <summary>About how many vector operations a DFT kernel takes for each point, those that spill registers included.</summary>
    public static double Work(int radix, Target target) => Arithmetic(radix) + Spills(radix, target);

    public static double Arithmetic(int radix)
    {
        double work = 0;
        int previous = 1;
        foreach (int prime in Integers.PrimeFactors(radix))
        {
            // A repeated prime needs twiddles inside the kernel.
            work += prime == 2 ? 1 : (prime + 4) / 2.0 - 3.5 / prime;
            work += prime != previous ? 0 : prime == 2 ? 0.3 : 0.9;
            previous = prime;
        }
        return work;
    }

    /// <summary>The stores and loads for each point of a kernel that keeps some vectors live.</summary>
    public static double Spills(int vectors, Target target)
    {
        double room = target.Machine.Registers - 3;
        return vectors <= room ? 0 : 2 * (1 - room / vectors) + Math.Log2(vectors / room);
    }

    private sealed record Factorization(int[] Radices, double Cost);
}
