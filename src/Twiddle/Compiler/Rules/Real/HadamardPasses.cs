namespace Twiddle.Rules.Real;

/// <summary>
/// A tensor power splits anywhere, with no twiddle and no permutation (Johnson et al. 1989, theorem 5):
/// wht(rs) = (wht(r) ⊗ I(s)) · (I(r) ⊗ wht(s)). What fits the first cache is done in plain passes, all in place.
/// </summary>
internal sealed class HadamardPasses : BreakdownRule<WalshHadamardTransform>
{
    /// <summary>The radix whose rows, a power of two apart, fit the ways of any first cache.</summary>
    private const int UsualRadix = 8;

    public override string Name => "hadamard-passes";

    /// <summary>The transform as Johnson et al. write it.</summary>
    public static Formula TensorPower(WalshHadamardTransform transform) =>
        Tensor(Enumerable.Repeat(F(2), int.Log2(transform.Size))) * new RealPart(transform.Size);

    public override IEnumerable<Formula> Expand(WalshHadamardTransform transform) =>
    [
        .. Integers.ProperDivisors(transform.Size).Select(r => Passes([r, transform.Size / r])),
        TensorPower(transform),
    ];

    protected override IEnumerable<Rewriting> Propose(
        WalshHadamardTransform transform, Site site, PlanningContext context)
    {
        int n = transform.Size;
        if (n <= 2)
            return [Step(transform, TensorPower(transform))];
        int[] radices = Array.FindAll(
            [UsualRadix, 2 * UsualRadix, UsualRadix / 2, 2],
            radix => radix < n && context.Kernels.Has(new WalshHadamardTransform(radix)));

        // The first cache holds twice as many reals as points, so this leaves half of it to the input.
        if (n > context.InnerCachePoints)
        {
            return from radix in radices.Where(radix => radix <= UsualRadix).Take(context.Breadth)
                   select Step(transform, Passes([radix, n / radix]));
        }
        return from first in radices.Take(context.Breadth + 1)
               from largest in radices.Take(context.Breadth)
               select Step(transform, Passes([.. Evenly(n / first, largest), first])) with { KeepsKernels = true };
    }

    /// <summary>The fewest radices up to a limit that make a size, as nearly equal as they can be.</summary>
    private static IEnumerable<int> Evenly(int size, int largest)
    {
        int bits = int.Log2(size);
        int passes = (int)Integers.CeilingDivide(bits, int.Log2(largest));
        return Enumerable.Range(0, passes).Select(pass => 1 << ((bits + pass) / passes));
    }

    /// <summary>One pass for each radix, from the last pass to the first.</summary>
    private static Formula Passes(int[] radices)
    {
        int size = (int)Integers.ProductOf(radices);
        var passes = new List<Formula>();
        int outer = 1;
        foreach (int radix in radices)
        {
            passes.Add(Tensor(I(outer), new WalshHadamardTransform(radix), I(size / outer / radix)));
            outer *= radix;
        }
        return Compose(passes);
    }
}
