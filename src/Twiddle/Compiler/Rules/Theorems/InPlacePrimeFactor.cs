namespace Twiddle.Rules;

/// <summary>
/// The prime-factor algorithm in place and in order: F(N) = Π G' · (I(a) ⊗ M(n) ⊗ I(b)) · G over the prime powers n of
/// N. With Good's map G on both sides, each module writes just where it read. The price is that M(n) is the rotated
/// DFT, with the entries w(n, jk·N/n); a split-nesting program gives that by other constants alone. Selesnick and
/// Burrus 1996, after Burrus and Eschenbacher 1981.
/// </summary>
internal sealed class InPlacePrimeFactor : BreakdownRule
{
    /// <summary>Each module must be one kernel, or it would need memory between its passes.</summary>
    public const int LargestModule = 256;

    /// <summary>Up to this prime a split-nesting program loses at most a bit or two.</summary>
    private const int LargestNested = 19;

    public override string Name => "in-place-prime-factor";

    public override bool KeepsAccuracy => false;

    public override IEnumerable<Formula> Expand(Dft dft)
    {
        int[] sizes = Array.ConvertAll(CyclotomicAxis.Of(dft.Size), axis => axis.Length);
        if (sizes.Length < 2 || sizes.Max() > LargestModule)
            return [];
        var map = CoprimePermutation.Good(sizes);
        var passes =
            from digit in Digit.Of(sizes)
            let module = Module(digit.N, rotation: dft.Size / digit.N % digit.N)
            select OwnPass(map.Inverse * Tensor(I(digit.A), module, I(digit.B)) * map);
        return [Compose(passes)];
    }

    /// <summary>
    /// Where there is no accurate program, bin k of the rotated DFT is bin k·rotation of the plain one.
    /// </summary>
    private static Formula Module(int size, int rotation) => size <= LargestNested && SplitNesting.CanDo(size)
        ? Kernel(SplitNesting.Of(size, rotation))
        : Kernel(BilinearForm.Reading(Enumerable.Range(0, size).Select(k => k * rotation % size)) * F(size));
}
