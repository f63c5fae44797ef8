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
internal sealed class Radices(Target target, KernelSet kernels)
{
    /// <summary>
    /// A prime with no kernel takes two convolutions: about this many operations a point for each doubling.
    /// </summary>
    private const double ConvolutionWork = 10;

    /// <summary>
    /// What a pass that should not be crowded costs for each point if it is. On Zen 5 it takes three times as long.
    /// </summary>
    private const double CrowdedPass = 20;

    /// <summary>
    /// A radix with no twiddled kernel has its twiddles done apart, which counts as this many passes.
    /// </summary>
    private const int PassesOfSeparateTwiddles = 2;

    /// <summary>How many orders of the same radices may be among the best.</summary>
    private const int MostOrders = 2;

    /// <summary>
    /// Costs that differ by less are equal but for rounding, and the list that was found first stays ahead.
    /// </summary>
    private const double Tie = 1e-9;

    private readonly Dictionary<int, double> leastWork = [];
    private readonly double[] passWork = new double[kernels.LargestRadix + 1];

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
                double cost = PassCost(radix, done / radix * start, (long)size * rows, columns, uncrowded);
                foreach (var path in paths[done / radix])
                    Keep(best, count, path, radix, cost);
            }
        }
        return paths[size / start].ConvertAll(path => path.Radices);
    }

    /// <summary>
    /// About how many vector operations a whole transform takes for each point, in the radices that suit vectors best.
    /// </summary>
    public double WorkOf(int size) =>
        kernels.Covers(size) ? Best(size, 1)[0].Sum(PassWork) : ConvolutionWork * Math.Log2(size);

    /// <summary>
    /// The same in any radices, which is quicker to find for many sizes. Each prime factor must have a kernel.
    /// </summary>
    public double LeastWorkOf(int size)
    {
        if (size == 1)
            return 0;
        if (leastWork.TryGetValue(size, out double least))
            return least;
        least = double.PositiveInfinity;
        for (int radix = 2; radix <= Math.Min(size, kernels.LargestRadix); radix++)
        {
            if (size % radix == 0 && kernels.HasRadix(radix))
                least = Math.Min(least, PassWork(radix) + LeastWorkOf(size / radix));
        }
        return leastWork[size] = least;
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

    private double PassWork(int radix)
    {
        if (passWork[radix] == 0)
            passWork[radix] = KernelWork.OfPass + KernelWork.Of(radix, target);
        return passWork[radix];
    }

    /// <summary>The operations for each point of one pass.</summary>
    /// <param name="radix">Its radix.</param>
    /// <param name="earlier">The product of the radices before it.</param>
    /// <param name="points">The points in a column.</param>
    /// <param name="columns">How many columns there are.</param>
    /// <param name="uncrowded">The passes that should not crowd the cache.</param>
    private double PassCost(int radix, int earlier, long points, long columns, Uncrowded uncrowded)
    {
        int vectorPoints = Math.Max(1, target.Lanes / 2);
        int cacheBytes = target.Machine.InnerCacheBytes;
        long pointBytes = 2L * target.ScalarBytes;
        bool isFirst = earlier == 1;

        double work = PassWork(radix);
        work += Caches.Overflow(2.0 * pointBytes * points * columns, cacheBytes);
        if (isFirst && columns == 1)
            work += Math.Log2((double)vectorPoints / Integers.Gcd(vectorPoints, radix));
        if (!isFirst && !kernels.HasTwiddled(radix))
            work += PassesOfSeparateTwiddles * KernelWork.OfPass;

        // The first pass runs along what is left, and transposes. The others run along what is done.
        long run = (isFirst ? points / radix : earlier) * columns;
        double emptyLanes = (double)Integers.RoundUp(run, vectorPoints) / run;
        double crowding = Caches.Crowding(radix, run * pointBytes, cacheBytes, target);
        bool isAvoided = crowding > 0 && uncrowded >= (isFirst ? Uncrowded.EveryPass : Uncrowded.LaterPasses);
        return work * emptyLanes + KernelWork.OfPass * crowding + (isAvoided ? CrowdedPass : 0);
    }

    /// <summary>The sum of cubes is the same for every order of the same radices, and seldom for others.</summary>
    private sealed record Factorization(int[] Radices, double Cost, long SumOfCubes = 0);
}
