namespace Twiddle.Rules;

/// <summary>
/// A DFT of prime size p as Rader's convolution of p - 1 points, done by split nesting (Selesnick and Burrus 1996).
/// The reduction gives the sum of the inputs for nothing, so X[0] takes one more addition; and adding X[0] to the first
/// product, whose constant is less by 1, brings x[0] to every other output with one more.
/// Every constant is real or imaginary. At most primes it loses digits, so the planner weighs it only at a few.
/// </summary>
internal sealed class SplitNesting : BreakdownRule
{
    /// <summary>
    /// The primes at which its error is within 1.5 times FFTW's, as the benchmark's section "primes" shows.
    /// </summary>
    private static readonly int[] AccuratePrimes = [5, 17];

    public override string Name => "split-nesting";

    public override bool KeepsAccuracy => false;

    public static bool CanDo(int size) => size is > 2 and <= NestedConvolution.LongestLength && Integers.IsPrime(size);

    /// <summary>
    /// The matrix of w(p, rotation·j·k). Only the constants depend on the rotation; with 1 it is the DFT.
    /// </summary>
    public static Formula Of(int prime, int rotation = 1) => FormOf(prime, rotation).ToFormula();

    public static BilinearForm FormOf(int prime, int rotation = 1)
    {
        int root = Integers.PrimitiveRoot(prime);
        var convolution = new NestedConvolution(prime - 1);
        var order = new RaderPermutation(prime, root);
        int InputAt(int place) => order.SourceOf(1 + Source(convolution.Permutation, place));
        int[] inputs = [0, .. Enumerable.Range(0, prime - 1).Select(InputAt)];
        var reduction = Sum(I(1), convolution.Reduction);

        // The first block of A passes the sum on unchanged, so the two additions take its place.
        var evaluation = Sum([new MatrixLiteral([1, 1], [0, 1]), .. convolution.BlockEvaluations.Skip(1)]);
        var transposed = Sum([new MatrixLiteral([1, 0], [1, 1]), .. convolution.TransposedBlockEvaluations.Skip(1)]);

        // The reversed filter is w(p, g·g^m), and reversing the result makes output m the bin g·g^m.
        var roots = new RootProgression(prime, prime, 0, root * rotation % prime);
        var filter = Sum(I(1), convolution.Preparation) * order * roots;
        return new(
            BilinearForm.Writing(inputs.Select(input => input * root % prime)) * reduction.Transpose() * transposed,
            Sum(new MatrixLiteral([1, 0], [-1, 1]), I(filter.Rows - 2)) * filter,
            evaluation * reduction * BilinearForm.Reading(inputs));
    }

    public override IEnumerable<Formula> Expand(Dft dft) => CanDo(dft.Size) ? [Of(dft.Size)] : [];

    /// <summary>With full lanes it is about level with the kernel, so only a clock can tell which is faster.</summary>
    protected override IEnumerable<Rewriting> Propose(Dft dft, Site site, PlanningContext context)
    {
        bool fillsLanes = (long)site.Outer * site.Inner >= 2 * context.VectorPoints;
        if (!context.IsWide || context.Kernels.IsShipped || !fillsLanes || !AccuratePrimes.Contains(dft.Size))
            return [];
        var kernel = new Rewriting(dft) { KeepsKernels = true }.Then(new StraightLine(), Kernel(dft));
        return [kernel.Then(this, Kernel(Of(dft.Size)))];
    }

    private static int Source(Formula permutation, int row) =>
        permutation is Selection selection ? selection.SourceOf(row) : row;
}
