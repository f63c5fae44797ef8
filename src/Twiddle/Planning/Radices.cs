using Twiddle.Lowering;

namespace Twiddle.Planning;

/// <summary>Finds the few ways to factor a size into kernels that are worth a closer look.</summary>
internal static class Radices
{
    /// <summary>What a pass costs whatever its radix, in operations for each point: a load, a twiddle and a store.</summary>
    private const double PassWork = 4;

    /// <summary>
    /// The best lists of radices, each from the last pass to the first; none if the size has a prime factor too large for a kernel.
    /// A pass costs what its radix and the product of the earlier ones make it cost, so this is a search for shortest paths among the divisors.
    /// </summary>
    /// <param name="size">The product of the radices.</param>
    /// <param name="count">How many lists to give at most.</param>
    /// <param name="target">What the passes run on.</param>
    /// <param name="rows">How many such transforms are interleaved on the way in.</param>
    /// <param name="columns">How many run side by side throughout.</param>
    public static List<int[]> Best(int size, int count, Target target, int rows = 1, int columns = 1)
    {
        List<int> divisors = [.. Integers.ProperDivisors(size), size], kernels = divisors.FindAll(divisor => divisor is > 1 and <= Lowerer.LargestKernel);
        double[] work = [.. kernels.ConvertAll(radix => PassWork + Work(radix, target))];
        var (lanes, bytes) = (Math.Max(1, target.Lanes / 2), 2L * target.ScalarBytes * columns);
        double overflow = Caches.Overflow(2.0 * bytes * size * rows, target.Machine.InnerCacheBytes);
        var paths = new Dictionary<int, List<Factorization>> { [1] = [new([], 0, 0)] };
        foreach (int done in divisors.FindAll(divisor => divisor > 1))
        {
            var best = paths[done] = [];
            for (int i = 0; i < kernels.Count; i++)
            {
                var (radix, earlier) = (kernels[i], done / kernels[i]);
                if (done % radix != 0)
                    continue;

                // The first pass runs along what is left, and transposes. The others run along what is done.
                long run = earlier == 1 ? (long)size / radix * rows : earlier;
                double cost = (work[i] + overflow + (earlier == 1 && columns == 1 ? Math.Log2((double)lanes / Integers.Gcd(lanes, radix)) : 0))
                    * Integers.RoundUp(run * columns, lanes) / (run * columns) + PassWork * Caches.Crowding(radix, run * bytes, target.Machine.InnerCacheBytes, target);
                foreach (var path in paths[earlier])
                    Keep(best, count, path, radix, cost);
            }
        }
        return paths[size].ConvertAll(path => path.Radices);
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

    /// <summary>The stores and loads for each point of a kernel that keeps some vectors live. Past two register files, its length hurts as well.</summary>
    public static double Spills(int vectors, Target target)
    {
        double room = target.Machine.Registers - 3;
        return vectors <= room ? 0 : 2 * (1 - room / vectors) + Math.Log2(vectors / room) + 2.3 * Math.Max(0, (double)vectors / target.Machine.Registers - 2);
    }

    /// <summary>Adds a longer path to the best few, of which at most two are orders of the same radices.</summary>
    private static void Keep(List<Factorization> best, int count, Factorization path, int radix, double cost)
    {
        (cost, long signature) = (path.Cost + cost, path.Signature + (long)radix * radix * radix);
        if (best.Count == count && cost >= best[^1].Cost)
            return;
        best.Insert(best.FindLastIndex(other => other.Cost <= cost + 1e-9) + 1, new([radix, .. path.Radices], cost, signature));
        if (best.FindAll(other => other.Signature == signature) is [_, _, var third])
            best.Remove(third);
        best.RemoveRange(Math.Min(count, best.Count), Math.Max(0, best.Count - count));
    }

    /// <summary>The signature is the same for every order of the same radices.</summary>
    private sealed record Factorization(int[] Radices, double Cost, long Signature);
}
