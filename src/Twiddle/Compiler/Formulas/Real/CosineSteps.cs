namespace Twiddle.Formulas;

/// <summary>
/// halves(n): n reals from n/2 + 1 complex numbers, y[k] = Re x[k] and y[n - k] = -Im x[k].
/// The middle one of an even n is -Im x[n/2], as stored text expects.
/// </summary>
internal sealed class Halves(int size, bool isInverse) : RealStep(size, size / 2 + 1, isInverse)
{
    internal override string Symbol => IsInverse ? "unhalves" : "halves";

    internal override long[] Arguments => [size];

    private protected override Formula Define()
    {
        // The two parts of an even size's last bin belong in one place. It is written once, so that no order decides.
        int pairs = IsInverse ? size / 2 : (size - 1) / 2;
        var middle = new RealPart(1) * Scale(1, Scalar.ImaginaryOne);
        if (pairs == 0)
            return size == 1 ? new RealPart(1) : Sum(new RealPart(1), middle);
        Gather Run(int start, int count, int step) => new(size, start, new Dimension(count, step));
        Formula[] runs = [Run(0, 1, 1), Run(1, pairs, 1), Run(size - 1, pairs, -1)];
        var order = Sum(I(1), L(2 * pairs, pairs));
        if (IsInverse)
            return Sum(new RealPart(1), Conj(new Pack(pairs))) * order * Stack(runs);
        var parts = Sum(new RealPart(1), Conj(new Unpack(pairs)));
        return size % 2 == 1
            ? new Scatter(order * Stack(runs)) * parts
            : new Scatter(Sum(order, I(1)) * Stack([.. runs, Run(size / 2, 1, 1)])) * Sum(parts, middle);
    }
}

/// <summary>evenodd(n): the entries at even places, and then those at odd places backwards (Makhoul 1980).</summary>
internal sealed class EvenOdd(int size, bool isInverse) : RealStep(size, size, isInverse)
{
    internal override string Symbol => IsInverse ? "unevenodd" : "evenodd";

    internal override long[] Arguments => [size];

    private protected override Formula Define()
    {
        int v = size / 2;
        if (v == 0)
            return I(1);

        // One kernel moves an even entry and an odd one, so that it reads whole vectors.
        List<Formula> moves = [new KernelTag(I(2 * v), v)];
        List<Formula> natural = [new Gather(size, 0, new(2, 1), new(v, 2))];
        List<Formula> sorted =
            [new Gather(size, 0, new Dimension(v, 1)), new Gather(size, size - 1, new Dimension(v, -1))];
        if (size % 2 == 1)
        {
            moves.Add(I(1));
            natural.Add(new Gather(size, size - 1, new Dimension(1, 1)));
            sorted.Add(new Gather(size, v, new Dimension(1, 1)));
        }
        var (source, result) = IsInverse ? (sorted, natural) : (natural, sorted);
        return new Scatter(Stack([.. result])) * Sum(moves) * Stack([.. source]);
    }
}

/// <summary>slots(n,e): y[j] = x[(-1)^j·(2j + 1)·e mod n], for an odd n and an e coprime to it.</summary>
internal sealed class OddSlots : Permutation
{
    private readonly int step;

    public OddSlots(int size, int step)
        : base(size)
    {
        Require(
            size % 2 == 1 && Integers.Gcd(size, step) == 1,
            "slots needs an odd size, and a step that has no factor in common with it.");
        this.step = step;
    }

    internal override string Symbol => "slots";

    internal override long[] Arguments => [Rows, step];

    public override int SourceOf(int row) => (int)Integers.Mod((row % 2 == 0 ? 1 : -1) * (2L * row + 1) * step, Rows);
}

/// <summary>signs(n): the diagonal 1, -1, -1, 1, and so on: the signs of cos((2j + 1)·π/4).</summary>
internal sealed class OddSigns(int size) : RootDiagonal(size, 2)
{
    internal override string Symbol => "signs";

    internal override long[] Arguments => [Rows];

    public override long ExponentAt(int index) => (index % 4 + 1) / 2;
}
