namespace Twiddle.Formulas;

/// <summary>Lets a rule read like its equation. Unlike the parser, these leave out factors that do nothing.</summary>
internal static class Notation
{
    public static Formula F(int size) => size == 1 ? I(1) : new Dft(size);

    public static Formula I(int size) => new Identity(size);

    /// <summary>Pads with zeros, or keeps the first entries.</summary>
    public static Formula I(int rows, int columns) => rows == columns ? I(rows) : new Resize(rows, columns);

    public static Formula J(int size) => size == 1 ? I(1) : new Reversal(size);

    public static Formula L(int size, int stride) =>
        stride == 1 || stride == size ? I(size) : new StridePermutation(size, stride);

    public static Formula T(int size, int block) =>
        block == 1 || block == size ? I(size) : new TwiddleDiagonal(size, block);

    public static Formula R(params int[] radices) => radices.Length == 1 ? I(radices[0]) : new DigitReversal(radices);

    public static Formula Scale(int size, Scalar factor) =>
        factor.Equals(Scalar.One) ? I(size) : new Scaling(size, factor);

    public static Formula Conj(Formula formula) => formula switch
    {
        Conjugated twice => twice.Operand,
        Identity or Selection => formula,
        _ => new Conjugated(formula),
    };

    /// <summary>
    /// Asks for a formula to be compiled as straight-line code, looped over its fastest <paramref name="loop"/>
    /// indices.
    /// </summary>
    public static Formula Kernel(Formula formula, int loop = 1) =>
        formula is Identity ? formula : new KernelTag(formula, loop);

    /// <summary>Asks for the permutations and diagonals at a formula's ends to be folded into its own stages.</summary>
    public static Formula OwnPass(Formula formula) => formula is Identity or PassTag ? formula : new PassTag(formula);

    /// <summary>Asks for each pass of a formula to be shared among some processors.</summary>
    public static Formula Shared(Formula formula, int processors) =>
        processors == 1 ? formula : new ParallelTag(formula, processors);

    public static Formula Tensor(params IEnumerable<Formula> factors) =>
        Join(factors, factor => factor is TensorProduct, (a, b) => checked(a * b), kept => new TensorProduct(kept));

    public static Formula Sum(params IEnumerable<Formula> blocks) =>
        Join(blocks, block => block is DirectSum, (a, b) => checked(a + b), kept => new DirectSum(kept));

    /// <summary>The product of some factors; the last acts first.</summary>
    public static Formula Compose(params IEnumerable<Formula> factors)
    {
        Formula[] all = [.. factors];
        var checkedProduct = all.Length == 1 ? all[0] : new Product(all);
        var kept = Array.FindAll(all, factor => factor is not Identity);
        if (kept.Length == all.Length)
            return checkedProduct;
        return kept.Length switch
        {
            0 => all[0],
            1 => kept[0],
            _ => new Product(kept),
        };
    }

    /// <summary>Complex numbers as scalars: the real parts of a run of them, and then their imaginary parts.</summary>
    public static Formula IntoRuns(int size, int run) =>
        run == 1 ? I(size) : Tensor(I(size / run), L(2 * run, 2)) * new Unpack(size);

    /// <summary>The way back.</summary>
    public static Formula FromRuns(int size, int run) =>
        run == 1 ? I(size) : new Pack(size) * Tensor(I(size / run), L(2 * run, run));

    /// <summary>The outputs of several formulas of one input, one after another.</summary>
    public static Formula Stack(params Formula[] blocks) =>
        Sum(blocks) * new Gather(blocks[0].Columns, 0, new(blocks.Length, 0), new(blocks[0].Columns, 1));

    /// <summary>Flattens an associative operator and merges neighbouring identities.</summary>
    private static Formula Join(
        IEnumerable<Formula> operands,
        Func<Formula, bool> isNested,
        Func<int, int, int> merge,
        Func<Formula[], Formula> make)
    {
        var kept = new List<Formula>();
        foreach (var operand in operands)
        {
            foreach (var part in isNested(operand) ? operand.Operands : [operand])
            {
                if (part is Identity && kept is [.., Identity last])
                    kept[^1] = I(merge(last.Rows, part.Rows));
                else
                    kept.Add(part);
            }
        }

        // I(1) is the unit of the tensor product, but not of the direct sum.
        if (merge(1, 1) == 1)
            kept.RemoveAll(part => part is Identity { Rows: 1 });
        return kept.Count switch { 0 => I(1), 1 => kept[0], _ => make([.. kept]) };
    }
}
