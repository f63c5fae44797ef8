using Twiddle.Lowering;

namespace Twiddle.Rules;

/// <summary>
/// Where the radices read the same from both ends, digit reversal only exchanges digits, and each exchange can write
/// just where it read: R(n, …, n) = (I(n) ⊗ R(…) ⊗ I(n)) · Q' · (L(n²,n) ⊗ I(m)) · Q, with Q = I(n) ⊗ L(mn,n). That
/// makes Cooley-Tukey in place from start to end. Given the whole algorithm, the rule first arranges its radices in
/// that way. Swarztrauber 1984, section 2, after Singleton.
/// </summary>
internal sealed class InPlaceReversal : Rule
{
    /// <summary>Small digits are exchanged several at a time, up to this product, to save passes.</summary>
    private const int LargestGroup = 8;

    public override string Name => "in-place-reversal";

    public override IEnumerable<Formula> Rewrite(Formula formula) => formula switch
    {
        DigitReversal reversal => InPlace([.. reversal.Radices]),
        Product { Operands: [.., DigitReversal first] } when formula.Equals(new CooleyTukey().Of([.. first.Radices])) =>
            Rearranged([.. first.Radices]),
        Product { Operands: [DigitReversal last, ..] }
            when formula.Equals(new GentlemanSande().Of([.. last.Radices.Reverse()])) =>
            Rearranged([.. last.Radices]).Select(algorithm => algorithm.Transpose()),
        _ => [],
    };

    /// <summary>Equal radices in pairs round the others. Those that come first stand outermost.</summary>
    public static int[] Mirrored(IEnumerable<int> radices)
    {
        var counts = radices.CountBy(radix => radix).ToList();
        int[] half = [.. counts.SelectMany(count => Enumerable.Repeat(count.Key, count.Value / 2))];
        int[] single = [.. from count in counts where count.Value % 2 == 1 select count.Key];
        return [.. half, .. single, .. Enumerable.Reverse(half)];
    }

    /// <summary>Cooley-Tukey with equal radices in pairs round the others; nothing if they already stand so.</summary>
    private static IEnumerable<Formula> Rearranged(int[] radices)
    {
        int pairs = radices.CountBy(radix => radix).Sum(count => count.Value / 2);
        if (radices.Take(pairs).SequenceEqual(Enumerable.Reverse(radices).Take(pairs)))
            return [];
        int[] arranged = Mirrored(radices.Order());
        return from order in InPlace(arranged) select CooleyTukey.Passes(arranged) * order;
    }

    /// <summary>
    /// The digits in the middle that have no partner are reversed in one kernel; nothing if they are too many.
    /// </summary>
    private static IEnumerable<Formula> InPlace(int[] radices)
    {
        var passes = new List<Formula>();
        int done = 1;
        for (int count = Partners(radices); count > 0; count = Partners(radices))
        {
            int n = (int)Integers.ProductOf(radices[..count]);
            int m = (int)Integers.ProductOf(radices[count..^count]);
            var together = Tensor(I(done * n), L(m * n, n), I(done));
            var exchange = n * n > Lowerer.LargestTaggedKernel && n <= Lowerer.LargestKernel
                ? PairByPair(n)
                : Kernel(R([.. radices[..count], .. radices[^count..]]));
            passes.Add(OwnPass(together.Transpose() * Tensor(I(done), exchange, I(m * done)) * together));
            radices = radices[count..^count];
            done *= n;
        }
        if (radices.Length > 1 && Integers.ProductOf(radices) > Lowerer.LargestTaggedKernel)
            return [];
        if (radices.Length > 1)
            passes.Add(Tensor(I(done), Kernel(R(radices)), I(done)));
        return passes.Count == 0 ? [] : [Compose(passes)];
    }

    /// <summary>
    /// L(n²,n) where it is too large for a kernel: the diagonal stays, and every other entry swaps with its mirror
    /// image.
    /// </summary>
    private static Formula PairByPair(int n)
    {
        var diagonal = Enumerable.Range(0, n).Select(i => i * n + i);
        var pairs =
            from row in Enumerable.Range(0, n)
            from column in Enumerable.Range(0, row)
            from place in (int[])[row * n + column, column * n + row]
            select place;
        var order = new PermutationLiteral([.. diagonal, .. pairs]);
        return order.Inverse * Sum(I(n), Tensor(I(n * (n - 1) / 2), Kernel(J(2)))) * order;
    }

    /// <summary>How many digits at each end are exchanged in the next pass.</summary>
    private static int Partners(int[] radices) => Enumerable.Range(1, radices.Length / 2)
        .TakeWhile(count => radices[count - 1] == radices[^count])
        .Count(count => count == 1 || Integers.ProductOf(radices[..count]) <= LargestGroup);
}
