namespace Twiddle.Planning;

/// <summary>
/// Writes a problem as a formula of whole transforms, one factor for each axis, for the planner to break down.
/// </summary>
internal static class Requests
{
    public static Formula Complex(Problem problem) => Along(problem.Shape, problem.Axes, F, problem.Target);

    /// <summary>The real axis comes first on the way there, and last on the way back.</summary>
    public static Formula Real(Problem problem, bool isInverse)
    {
        int halved = problem.Axes[^1];
        int n = problem.Shape[halved];
        var others = Terms(problem.HalvedShape, problem.Axes[..^1], size => isInverse ? Conj(F(size)) : F(size));
        var real = Terms(problem.Shape, [halved], _ => isInverse ? new InverseRealDft(n) : new RealDft(n));
        return Nest(isInverse ? [.. real, .. Enumerable.Reverse(others)] : [.. others, .. real], problem.Target);
    }

    public static Formula Along(int[] shape, int[] axes, Func<int, Formula> transform, Target target) =>
        Nest(Terms(shape, axes, transform), target);

    /// <summary>
    /// A cosine or sine transform.
    /// For Ortho, the ends that the plain transform counts once are weighted to match the rest.
    /// </summary>
    public static Formula Trigonometric(bool isSine, int type, int n, bool isOrtho)
    {
        var transform = new Trigonometric(isSine, type, n);
        if (!isOrtho)
            return transform;

        Formula Weigh(Scalar weight, Func<long, long> placeOf)
        {
            Formula End(int index) => transform.IsOnAxis(placeOf(index)) ? Scale(1, weight) : I(1);
            return n switch
            {
                1 => End(0),
                2 => Sum(End(0), End(1)),
                _ => Sum(End(0), I(n - 2), End(n - 1)),
            };
        }

        var rootOfTwo = Scalar.Sqrt(2);
        return Weigh(rootOfTwo.Reciprocal()!, transform.FrequencyOf) * transform * Weigh(rootOfTwo, transform.TimeOf);
    }

    /// <summary>
    /// Scales a direction as the normalization says, given what each axis multiplies by there and back.
    /// </summary>
    public static Formula Normalized(Formula formula, Problem problem, bool isInverse, Func<int, long> period)
    {
        var normalization = problem.Options.Normalization;
        if (normalization == (isInverse ? Normalization.Forward : Normalization.Backward))
            return formula;
        var scale = Scalar.One;
        foreach (int axis in problem.Axes)
        {
            long gain = period(problem.Shape[axis]);
            scale *= Scalar.Ratio(1, gain);
            if (normalization == Normalization.Ortho)
                scale *= Scalar.Sqrt(gain);
        }

        // Inside the tags, so that it folds into the last pass.
        Formula Scaled(Formula inner) =>
            inner is ParallelTag ? inner.WithOperands([Scaled(inner.Operands[0])]) : Scale(inner.Rows, scale) * inner;
        return Scaled(formula);
    }

    private static List<TensorTerm> Terms(int[] shape, int[] axes, Func<int, Formula> transform)
    {
        axes = [.. axes];
        Array.Sort(axes);
        var terms = new List<TensorTerm>();
        foreach (int axis in axes)
        {
            int outer = (int)Integers.ProductOf(shape[..axis]);
            int inner = (int)Integers.ProductOf(shape[(axis + 1)..]);
            terms.Add(new(outer, transform(shape[axis]), inner));
        }
        return terms;
    }

    /// <summary>
    /// (I(a) ⊗ A) · (I(a) ⊗ B) = I(a) ⊗ A·B: neighbouring axes are done together on each block that fits in the cache.
    /// </summary>
    private static Formula Nest(List<TensorTerm> terms, Target target)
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
