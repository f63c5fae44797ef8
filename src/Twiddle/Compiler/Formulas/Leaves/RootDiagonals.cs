using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twiddle.Formulas;

/// <summary>A diagonal of powers of one root of unity.</summary>
internal abstract class RootDiagonal : Diagonal
{
    /// <summary>Up to this order a table of roots would save nothing.</summary>
    private const int LargestDirectOrder = 128;

    /// <summary>How many exponents are worked out at a time.</summary>
    private const int Batch = 256;

    private protected RootDiagonal(long size, long order)
        : base(size)
    {
        Require(order is >= 1 and <= Scalar.LargestOrder / 4, "The order of the root is out of range.");
        Order = order;
    }

    public long Order { get; }

    private RootTable Roots => field ??= new(Order);

    /// <summary>The entry is w(Order, exponent).</summary>
    public abstract long ExponentAt(int index);

    public sealed override Scalar EntryAt(int index) => Scalar.Root(Order, ExponentAt(index));

    public sealed override Complex ValueAt(int index) => Octant.Root(Order, ExponentAt(index));

    public sealed override (DoubleDouble Real, DoubleDouble Imaginary) PreciseAt(int index) =>
        DoubleDouble.Root(Order, ExponentAt(index));

    [SkipLocalsInit]
    public sealed override void Write(int start, int stride, Span<Complex> values)
    {
        if (Order <= LargestDirectOrder || Rows <= RootTable.SetUpFor(Order))
        {
            base.Write(start, stride, values);
            return;
        }
        Span<long> batch = stackalloc long[Batch];
        for (int done = 0; done < values.Length; done += Batch)
        {
            var exponents = batch[..Math.Min(Batch, values.Length - done)];
            WriteExponents(start + done * stride, stride, exponents);
            Roots.Write(exponents, values[done..]);
        }
    }

    private protected static void WriteProgression(long first, long step, Span<long> exponents)
    {
        for (int i = 0; i < exponents.Length; i++)
            exponents[i] = first + i * step;
    }

    private protected virtual void WriteExponents(int start, int stride, Span<long> exponents)
    {
        for (int i = 0; i < exponents.Length; i++)
            exponents[i] = ExponentAt(start + i * stride);
    }
}

/// <summary>W(N,r,g,s): the entry at the digits (i &lt; r, any of g, j &lt; s) is w(N, i·j).</summary>
internal class TwiddleBlock(long order, int count, int gap, int block)
    : RootDiagonal(Math.Min(count, Math.Min(gap, block)) < 1 ? 0 : Integers.ProductOf([count, gap, block]), order)
{
    public int Count => count;

    public int Gap => gap;

    public int Block => block;

    internal override string Symbol => "W";

    internal override long[] Arguments => [Order, count, gap, block];

    public sealed override long ExponentAt(int index) => (long)(index / (gap * block)) * (index % block);

    /// <summary>Along a row, the exponents grow evenly.</summary>
    private protected sealed override void WriteExponents(int start, int stride, Span<long> exponents)
    {
        long lastColumn = start % block + (exponents.Length - 1L) * stride;
        if (lastColumn >= 0 && lastColumn < block)
            WriteProgression(ExponentAt(start), (long)(start / (gap * block)) * stride, exponents);
        else
            base.WriteExponents(start, stride, exponents);
    }
}

/// <summary>T(N,s): y[i·s + j] = w(N, i·j)·x[i·s + j].</summary>
internal sealed class TwiddleDiagonal(int size, int block) : TwiddleBlock(size, Blocks(size, block), 1, block)
{
    internal override string Symbol => "T";

    internal override long[] Arguments => [Rows, Block];

    private static int Blocks(int size, int block) =>
        block >= 1 && size % block == 0
            ? size / block
            : throw new ArgumentException($"The block size {block} does not divide {size}.");
}

/// <summary>roots(n,N,a,b): the k-th entry is w(N, a + b·k).</summary>
internal sealed class RootProgression(int size, long order, int first, int step) : RootDiagonal(size, order)
{
    internal override string Symbol => "roots";

    internal override long[] Arguments => [Rows, Order, first, step];

    public override long ExponentAt(int index) => first + (long)step * index;

    private protected override void WriteExponents(int start, int stride, Span<long> exponents) =>
        WriteProgression(ExponentAt(start), (long)step * stride, exponents);
}

/// <summary>chirp(n): the k-th entry is w(2n, k²).</summary>
internal sealed class Chirp(int size) : RootDiagonal(size, 2L * size)
{
    internal override string Symbol => "chirp";

    internal override long[] Arguments => [Rows];

    public override long ExponentAt(int index) => (long)index * index % Order;

    /// <summary>(k + 1)² = k² + 2k + 1, which takes no division.</summary>
    private protected override void WriteExponents(int start, int stride, Span<long> exponents)
    {
        if (stride != 1)
        {
            base.WriteExponents(start, stride, exponents);
            return;
        }
        long square = ExponentAt(start), order = Order;
        for (int i = 0; i < exponents.Length; i++)
        {
            exponents[i] = square;
            square += 2L * (start + i) + 1 - order;
            square += order & (square >> 63);
        }
    }
}

/// <summary>
/// branches(t,r1,…,rp): the twiddles that split remainders modulo x^N - w(4,t) for the p-th time. With n = r1⋯rp, the
/// entry at the digits (k1, …, j) is w(4n, (4K + t)·j), where K has the digits before j, k1 being its fastest.
/// </summary>
internal sealed class BranchRoots : RootDiagonal
{
    private const int QuartersInTurn = 4;

    private readonly int quarterTurns;
    private readonly int[] radices;

    public BranchRoots(int quarterTurns, int[] radices)
        : base(Integers.ProductOf(radices), QuartersInTurn * Integers.ProductOf(radices))
    {
        Require(quarterTurns is >= 0 and < QuartersInTurn, "The quarter turns must be from 0 to 3.");
        this.quarterTurns = quarterTurns;
        this.radices = radices;
    }

    public int Radix => radices[^1];

    internal override string Symbol => "branches";

    internal override long[] Arguments => [quarterTurns, .. radices];

    public override long ExponentAt(int index)
    {
        var (block, power) = Math.DivRem(index, Radix);
        long branch = 0;
        for (int digit = radices.Length - 2; digit >= 0; digit--)
        {
            branch = branch * radices[digit] + block % radices[digit];
            block /= radices[digit];
        }
        return (QuartersInTurn * branch + quarterTurns) * power;
    }
}
