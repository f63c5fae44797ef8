using Twiddle.Lowering;

namespace Twiddle.Rules;

/// <summary>The passes that should not have more vectors in one set of the first cache than it has ways.</summary>
internal enum Uncrowded
{
    /// <summary>None in particular: some processors do not mind much.</summary>
    NoPass,

    /// <summary>Those that store at a long stride, which are all but the first.</summary>
    LaterPasses,

    /// <summary>The first too. In an array that starts inside a cache line, it needs each line twice.</summary>
    EveryPass,
}

/// <summary>Factors sizes into the radices of passes. A list of radices runs from the last pass to the first.</summary>
internal sealed class Radices(Target target, KernelSet kernels, QuickCost cost)
{
    /// <summary>How many orders of the same radices may be among the best.</summary>
    private const int MostOrders = 2;

    /// <summary>
    /// Costs that differ by less are equal but for rounding, and the list that was found first stays ahead.
    /// </summary>
    private const double Tie = 1e-9;

    /// <summary>Every list whose radices are prime or fit a kernel, those with the fewest passes first.</summary>
    public static IEnumerable<int[]> All(int size) =>
        Enumerable.Range(1, Integers.PrimeFactors(size).Count).SelectMany(passes => All(size, passes));

    /// <summary>
    /// The best few lists. A pass costs what its radix and the product of the earlier ones make it cost, so this is a
    /// search for shortest paths among the divisors. Primes that have no kernel take the first passes.
    /// </summary>
    /// <param name="size">The product of the radices.</param>
    /// <param name="count">How many lists to give at most.</param>
    /// <param name="rows">How many such transforms are interleaved on the way in.</param>
    /// <param name="columns">How many run side by side throughout.</param>
    /// <param name="uncrowded">The passes that should not crowd the cache.</param>
    public List<int[]> Best(
        int size, int count, int rows = 1, long columns = 1, Uncrowded uncrowded = Uncrowded.LaterPasses)
    {
        var largePrimes = Integers.PrimeFactors(size).FindAll(prime => !kernels.HasRadix(prime));
        int start = (int)Integers.ProductOf(largePrimes);
        var divisors = DivisorsAboveOne(size / start);
        var radices = divisors.FindAll(kernels.HasRadix);
        var paths = new Dictionary<int, List<Factorization>> { [1] = [new([.. largePrimes], 0)] };
        foreach (int done in divisors)
        {
            var best = paths[done] = [];
            foreach (int radix in radices)
            {
                if (done % radix != 0)
                    continue;
                double passCost = PassCost(radix, done / radix * start, (long)size * rows, columns, uncrowded);
                foreach (var path in paths[done / radix])
                    Keep(best, count, path, radix, passCost);
            }
        }
        return paths[size / start].ConvertAll(path => path.Radices);
    }

    private static List<int> DivisorsAboveOne(int size) => size == 1 ? [] : [.. Integers.ProperDivisors(size), size];

    private static IEnumerable<int[]> All(int size, int passes)
    {
        static bool IsRadix(int radix) => radix <= Lowerer.LargestKernel || Integers.IsPrime(radix);
        if (passes == 1)
            return IsRadix(size) ? [[size]] : [];
        return from radix in Integers.ProperDivisors(size).FindAll(IsRadix)
               from rest in All(size / radix, passes - 1)
               select (int[])[radix, .. rest];
    }

    /// <summary>Adds a longer path to the best few, which are in the order of their cost.</summary>
    private static void Keep(List<Factorization> best, int count, Factorization path, int radix, double passCost)
    {
        double cost = path.Cost + passCost;
        if (best.Count == count && cost >= best[^1].Cost)
            return;
        var longer = new Factorization([radix, .. path.Radices], cost, path.SumOfCubes + (long)radix * radix * radix);
        best.Insert(best.FindLastIndex(other => other.Cost <= cost + Tie) + 1, longer);
        var orders = best.FindAll(other => other.SumOfCubes == longer.SumOfCubes);
        if (orders.Count > MostOrders)
            best.Remove(orders[^1]);
        if (best.Count > count)
            best.RemoveAt(count);
    }

    /// <summary>The operations for each point of one pass.</summary>
    /// <param name="radix">Its radix.</param>
    /// <param name="earlier">The product of the radices before it.</param>
    /// <param name="points">The points in a column.</param>
    /// <param name="columns">How many columns there are.</param>
    /// <param name="uncrowded">The passes that should not crowd the cache.</param>
    private double PassCost(int radix, int earlier, long points, long columns, Uncrowded uncrowded)
    {
        // The first pass runs along what is left, and transposes. The others run along what is done.
        bool isFirst = earlier == 1;
        long run = (isFirst ? points / radix : earlier) * columns;
        double bytes = 4.0 * target.ScalarBytes * points * columns;
        double work = cost.OfPass(radix, run, bytes, transposes: isFirst && columns == 1, hasTwiddles: !isFirst);
        double crowding = cost.Crowding(radix, run);
        bool isAvoided = crowding > 0 && uncrowded >= (isFirst ? Uncrowded.EveryPass : Uncrowded.LaterPasses);
        return work + KernelWork.OfPass * crowding + (isAvoided ? QuickCost.CrowdedPass : 0);
    }

    /// <summary>The sum of cubes is the same for every order of the same radices, and seldom for others.</summary>
    private sealed record Factorization(int[] Radices, double Cost, long SumOfCubes = 0);
}
