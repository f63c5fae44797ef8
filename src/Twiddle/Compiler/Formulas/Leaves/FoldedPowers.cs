namespace Twiddle.Formulas;

/// <summary>
/// halfrader(p,g): Rader's order for an even or odd signal of prime period, of which x holds the samples 1 to p/2.
/// y[m] is the sample g^m mod p, or its mirror image if that is the one in the first half.
/// </summary>
internal sealed class FoldedPowers : Permutation
{
    private readonly RaderPermutation powers;

    public FoldedPowers(int prime, int root)
        : base(prime / 2) => powers = new(prime, root);

    internal override string Symbol => "halfrader";

    internal override long[] Arguments => powers.Arguments;

    public bool IsMirrored(int row) => powers.SourceOf(1 + row) > Rows;

    public override int SourceOf(int row)
    {
        int power = powers.SourceOf(1 + row);
        return Math.Min(power, powers.Rows - power) - 1;
    }
}

/// <summary>halfsigns(p,g): -1 where halfrader(p,g) takes a mirror image, and otherwise 1.</summary>
internal sealed class FoldedSigns(FoldedPowers order) : RootDiagonal(order.Rows, 2)
{
    internal override string Symbol => "halfsigns";

    internal override long[] Arguments => order.Arguments;

    public override long ExponentAt(int index) => order.IsMirrored(index) ? 1 : 0;
}
