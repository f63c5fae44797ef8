namespace Twiddle.Rules;

/// <summary>
/// The factors of a tensor product may act in any order, but where they are not square the order changes the number of
/// additions: a factor that widens the data makes all later ones dearer.
/// </summary>
internal static class TensorOrder
{
    /// <summary>
    /// The ordering rule of Selesnick and Burrus 1996: the least growth for each addition acts first.
    /// </summary>
    public static Formula ByRule(Formula[] factors)
    {
        double GrowthPerAddition(int i) => (factors[i].Rows - factors[i].Columns) / (double)Additions(factors[i]);
        return InOrder(factors, Enumerable.Range(0, factors.Length).OrderBy(GrowthPerAddition));
    }

    /// <summary>
    /// The cheapest order, by dynamic programming over the sets of factors that have acted (Johnson and Burrus 1983).
    /// </summary>
    public static Formula ByDynamicProgramming(Formula[] factors)
    {
        long[] additions = Array.ConvertAll(factors, Additions);
        var best = new (long Cost, int[] Order)[1 << factors.Length];
        best[0] = (0, []);
        for (int done = 1; done < best.Length; done++)
        {
            bool HasActed(int i) => (done & (1 << i)) != 0;
            long size = Integers.ProductOf(factors.Select((factor, i) => HasActed(i) ? factor.Rows : factor.Columns));
            var ways =
                from last in Enumerable.Range(0, factors.Length)
                where HasActed(last)
                let before = best[done ^ (1 << last)]
                let cost = before.Cost + size / factors[last].Rows * additions[last]
                select (Cost: cost, Order: (int[])[.. before.Order, last]);
            best[done] = ways.MinBy(way => way.Cost);
        }
        return InOrder(factors, best[^1].Order);
    }

    /// <summary>
    /// The tensor product as a product of loops, given the places of its factors in the order in which they act.
    /// </summary>
    public static Formula InOrder(Formula[] factors, IEnumerable<int> order)
    {
        int[] sizes = Array.ConvertAll(factors, factor => factor.Columns);
        var product = I((int)Integers.ProductOf(sizes));
        foreach (int i in order)
        {
            int outer = (int)Integers.ProductOf(sizes[..i]);
            int inner = (int)Integers.ProductOf(sizes[(i + 1)..]);
            product = Tensor(I(outer), factors[i], I(inner)) * product;
            sizes[i] = factors[i].Rows;
        }
        return product;
    }

    private static long Additions(Formula factor) => OperationCounter.OfExpanded(factor).Additions;
}
