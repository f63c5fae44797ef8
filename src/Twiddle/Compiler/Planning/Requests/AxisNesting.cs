namespace Twiddle.Planning;

/// <summary>Writes the transform of an array as a product with one factor for each axis.</summary>
internal static class AxisNesting
{
    /// <summary>The transform along an axis, given its number and its length.</summary>
    public delegate Formula OfAxis(int axis, int length);

    public static Formula Along(Problem problem, OfAxis transform) =>
        Nest(Terms(problem.Shape, problem.Axes, transform), problem.Target);

    /// <summary>One term for each of some axes, the slowest first.</summary>
    public static List<TensorTerm> Terms(int[] shape, int[] axes, OfAxis transform)
    {
        var terms = new List<TensorTerm>();
        for (int axis = 0; axis < shape.Length; axis++)
        {
            if (!axes.Contains(axis))
                continue;
            int outer = (int)Integers.ProductOf(shape[..axis]);
            int inner = (int)Integers.ProductOf(shape[(axis + 1)..]);
            terms.Add(new(outer, transform(axis, shape[axis]), inner));
        }
        return terms;
    }

    /// <summary>
    /// (I(a) ⊗ A) · (I(a) ⊗ B) = I(a) ⊗ A·B: neighbouring axes are done together on each block that fits in the cache.
    /// </summary>
    public static Formula Nest(List<TensorTerm> terms, Target target)
    {
        for (int count = terms.Count; count > 1; count--)
        {
            foreach (int start in (int[])[terms.Count - count, 0])
            {
                if (InCachedBlocks(terms.GetRange(start, count), target) is not { } nested)
                    continue;
                terms.RemoveRange(start, count);
                terms.Insert(start, nested);
                return ProductOf(terms);
            }
        }
        return ProductOf(terms);
    }

    /// <summary>
    /// Some terms inside their common loop; null if they have none, or a block would crowd the cache.
    /// </summary>
    private static TensorTerm? InCachedBlocks(List<TensorTerm> terms, Target target)
    {
        int blocks = 0;
        foreach (var term in terms)
            blocks = (int)Integers.Gcd(blocks, term.Outer);
        if (blocks == 1)
            return null;
        long blockBytes = 2L * target.ScalarBytes * terms[0].ToFormula().Rows / blocks;
        if (blockBytes > target.Machine.OuterCacheBytes / 2)
            return null;
        return new(blocks, ProductOf(terms.ConvertAll(term => term with { Outer = term.Outer / blocks })), 1);
    }

    private static Formula ProductOf(List<TensorTerm> terms) => Compose(terms.ConvertAll(term => term.ToFormula()));
}
