using Twiddle.Lowering;
using Twiddle.Rules.Real;

namespace Twiddle.Rules;

/// <summary>
/// <see cref="RemainderTree"/> with its digits put in order by <see cref="InPlaceReversal"/>, so that every pass writes
/// where it read. Its longest strides come in the pass that has no twiddles, which leaves a small processor registers
/// for the pointers. A real DFT goes by the complex one of half its length, the only way that needs no second array.
/// A length whose digits cannot be exchanged in small kernels gets <see cref="CooleyTukey"/>.
/// </summary>
internal sealed class InPlaceTree : BreakdownRule<Transform>
{
    public override string Name => "in-place-tree";

    public override bool WorksInPlace => true;

    public override IEnumerable<Formula> Expand(Transform transform) => Forms(transform, Lowerer.LargestKernel);

    protected override IEnumerable<Rewriting> Propose(Transform transform, Site site, PlanningContext context) =>
        from form in context.Target.Machine.WorksInPlace ? Forms(transform, context.Kernels.LargestRadix) : []
        select Step(transform, form) with { KeepsKernels = transform is Dft };

    private static IEnumerable<Formula> Forms(Transform transform, int largestRadix)
    {
        if (transform is RealDft or InverseRealDft && transform.Size > 2 && transform.Size % 2 == 0)
            return [RealByPairs.Of(transform, 2)];
        if (transform is not Dft)
            return [];

        var lists = Descending(transform.Size, largestRadix).Where(radices => radices.Length > 1).ToList();
        return lists.Exists(HasSmallExchanges)
            ? MostEven(lists.Where(HasSmallExchanges)).Select(radices => Of(InPlaceReversal.Mirrored(radices)))
            : MostEven(lists).Select(radices => new CooleyTukey().Of(radices));
    }

    /// <summary>For the least number of passes, and for one more, the radices that need the fewest registers.</summary>
    private static IEnumerable<int[]> MostEven(IEnumerable<int[]> lists) => lists
        .GroupBy(radices => radices.Length)
        .OrderBy(alike => alike.Key)
        .Take(2)
        .Select(alike => alike.MinBy(radices => radices.Sum(radix => (long)radix * radix))!);

    private static Formula Of(int[] radices) =>
        new InPlaceReversal().Rewrite(R(radices).Transpose()).Single() * RemainderTree.Passes(radices);

    /// <summary>
    /// Whether the reversal's code is short. It has a kernel for each pair of equal digits, unless those are primes
    /// that cannot be helped, and one for all the digits that have no partner.
    /// </summary>
    private static bool HasSmallExchanges(int[] radices)
    {
        var counts = radices.CountBy(radix => radix).ToList();
        int[] single = [.. from count in counts where count.Value % 2 == 1 select count.Key];
        return Integers.ProductOf(single) <= Lowerer.LargestKernel && counts.TrueForAll(count =>
            count.Value == 1 || (long)count.Key * count.Key <= Lowerer.LargestKernel || Integers.IsPrime(count.Key));
    }

    /// <summary>The factorizations that do not rise. Only a prime may be above the largest radix.</summary>
    private static IEnumerable<int[]> Descending(int size, int largestRadix)
    {
        if (size == 1)
            return [[]];
        int prime = Integers.LargestPrimeFactor(size);
        var firsts = Integers.ProperDivisors(size).Append(size).Where(radix => radix >= prime && radix <= largestRadix);
        return from radix in firsts.OrderDescending().DefaultIfEmpty(prime)
               from rest in Descending(size / radix, Math.Min(radix, largestRadix))
               select (int[])[radix, .. rest];
    }
}
