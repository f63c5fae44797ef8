namespace Twiddle.Formulas;

/// <summary>
/// A note to the compiler on how to run a formula.
/// It never changes the matrix, and one that cannot be followed is ignored.
/// </summary>
internal abstract class Tag(Formula operand) : Formula(operand.Rows, operand.Columns, operand)
{
    public Formula Operand => Operands[0];

    internal sealed override Formula Definition => Operand;

    internal sealed override Formula Transpose() => WithOperands([Operand.Transpose()]);
}

/// <summary>
/// kernel(A): A is one piece of straight-line code. kernel(A, v): A acts alike on each residue of the index mod v,
/// but for its diagonals, and is one piece of code in a loop of v.
/// </summary>
internal sealed class KernelTag : Tag
{
    public KernelTag(Formula operand, int loop)
        : base(operand)
    {
        Require(loop >= 1 && Rows % loop == 0 && Columns % loop == 0, "A kernel's loop must divide its size.");
        Loop = loop;
    }

    public int Loop { get; }

    internal override string Symbol => "kernel";

    internal override long[] Arguments => Loop == 1 ? [] : [Loop];

    internal override Formula WithOperands(Formula[] operands) => new KernelTag(operands[0], Loop);
}

/// <summary>split(A): between the stages of A, real and imaginary parts are kept apart.</summary>
internal sealed class SplitTag(Formula operand) : Tag(operand)
{
    internal override string Symbol => "split";

    internal override Formula WithOperands(Formula[] operands) => new SplitTag(operands[0]);
}

/// <summary>
/// pass(A): the permutations and diagonals at the ends of A are folded into its own stages, not into its neighbours'.
/// </summary>
internal sealed class PassTag(Formula operand) : Tag(operand)
{
    internal override string Symbol => "pass";

    internal override Formula WithOperands(Formula[] operands) => new PassTag(operands[0]);
}

/// <summary>
/// inverted(A): the loops of each stage of A are nested in the opposite order. Swarztrauber's loop inversion.
/// </summary>
internal sealed class InvertedTag(Formula operand) : Tag(operand)
{
    internal override string Symbol => "inverted";

    internal override Formula WithOperands(Formula[] operands) => new InvertedTag(operands[0]);
}

/// <summary>
/// strips(A, b): in A ⊗ I(m), all of A runs on b of the m columns at a time, so that they stay in the cache.
/// </summary>
internal sealed class StripsTag : Tag
{
    public StripsTag(Formula operand, int width)
        : base(operand)
    {
        Require(width >= 1, "A strip must have at least one column.");
        Width = width;
    }

    public int Width { get; }

    internal override string Symbol => "strips";

    internal override long[] Arguments => [Width];

    internal override Formula WithOperands(Formula[] operands) => new StripsTag(operands[0], Width);
}

/// <summary>parallel(A, p): a loop round each pass of A is shared among p processors.</summary>
internal sealed class ParallelTag : Tag
{
    public ParallelTag(Formula operand, int processors)
        : base(operand)
    {
        Require(processors >= 1, "There must be at least one processor.");
        Processors = processors;
    }

    public int Processors { get; }

    internal override string Symbol => "parallel";

    internal override long[] Arguments => [Processors];

    internal override Formula WithOperands(Formula[] operands) => new ParallelTag(operands[0], Processors);
}

/// <summary>
/// slices(A, a): A acts alike on each of a equal slices of its vector, but for its diagonals, and all of it runs on one
/// slice at a time, so that the slice stays in the cache.
/// </summary>
internal sealed class SlicesTag : Tag
{
    public SlicesTag(Formula operand, int count)
        : base(operand)
    {
        Require(count >= 1 && Rows % count == 0 && Columns % count == 0, "The slices must divide the size.");
        Count = count;
    }

    public int Count { get; }

    internal override string Symbol => "slices";

    internal override long[] Arguments => [Count];

    internal override Formula WithOperands(Formula[] operands) => new SlicesTag(operands[0], Count);
}
