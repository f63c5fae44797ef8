namespace Twiddle.Rules;

/// <summary>
/// The split-nesting circular convolution of Selesnick and Burrus 1996. The prime-factor permutation P makes it
/// an array with prime-power sides; Red reduces that to one block for each divisor of the length; A evaluates each
/// block by nested Toom-Cook forms. By matrix exchange the costly reconstruction C moves to the filter's side,
/// where it is done once:
/// y = J · P' · Red' · A' · diag(u) · A · Red · P · x, with u = C' · Red⁻ᵀ · P · J · h.
/// </summary>
internal sealed class NestedConvolution
{
    /// <summary>Programs grow faster than their length, and lose accuracy as they do.</summary>
    public const int LongestLength = 1024;

    private readonly CyclotomicAxis[] axes;
    private readonly List<CyclotomicAxis[]> blocks = [[]];
    private readonly Formula toBlocks;

    /// <param name="length">The length of the convolution.</param>
    /// <param name="lastOnly">A prime along whose axis the filter has only its last residue; 0 for none.</param>
    public NestedConvolution(int length, int lastOnly = 0)
    {
        Length = length;
        axes = Array.ConvertAll(CyclotomicAxis.Of(length), axis => axis with { IsLastOnly = axis.Prime == lastOnly });

        // The first axis changes fastest from block to block, and slowest inside a block.
        List<int[]> places = [[0]];
        foreach (var axis in axes)
        {
            int side = axis.Residues.Sum(residue => residue.Degree);
            blocks =
            [
                .. from residue in axis.Residues
                   from block in blocks
                   select (CyclotomicAxis[])[.. block, residue],
            ];
            places =
            [
                .. from residue in axis.Residues
                   let start = axis.IsLastOnly ? 0 : residue.Length - residue.Degree
                   let run = Enumerable.Range(start, residue.Degree)
                   from block in places
                   select block.SelectMany(_ => run, (place, i) => place * side + i).ToArray(),
            ];
        }
        toBlocks = BilinearForm.Reading(places.SelectMany(block => block));
    }

    public int Length { get; }

    /// <summary>P.</summary>
    public Formula Permutation =>
        axes.Length < 2 ? I(Length) : CoprimePermutation.Remainders(Array.ConvertAll(axes, axis => axis.Length));

    /// <summary>Red. Its first output is the sum of all inputs.</summary>
    public Formula Reduction => toBlocks * Tensor(axes.Select(axis => axis.Reduction));

    /// <summary>A.</summary>
    public Formula Evaluation => Sum(BlockEvaluations);

    /// <summary>A', with its factors in their own best order.</summary>
    public Formula TransposedEvaluation => Sum(TransposedBlockEvaluations);

    /// <summary>The blocks of A. The first, for the sum of the inputs, is I(1).</summary>
    public IEnumerable<Formula> BlockEvaluations =>
        from block in blocks select TensorOrder.ByRule(Evaluations(block)) * Padding(block);

    public IEnumerable<Formula> TransposedBlockEvaluations =>
        from block in blocks
        let factors = Array.ConvertAll(Evaluations(block), factor => factor.Transpose())
        select Padding(block).Transpose() * TensorOrder.ByRule(factors);

    /// <summary>C' · Red⁻ᵀ · P: from the reversed filter to the constants.</summary>
    public Formula Preparation =>
        Sum(blocks.Select(block => Tensor(block.Select(residue => residue.Reconstruction.Transpose()))))
        * toBlocks * Tensor(axes.Select(axis => axis.DualReduction)) * Permutation;

    /// <summary>
    /// The filter 1/2, 1/3, 1/5, 1/7, ….
    /// It stands for any other in a count, since its taps do not cancel to a trivial constant.
    /// </summary>
    public IEnumerable<Scalar> SampleFilter =>
        Enumerable.Range(2, int.MaxValue - 2).Where(Integers.IsPrime).Take(Length).Select(p => Scalar.Ratio(1, p));

    /// <summary>y[k] = Σ h[(k - m) mod n] · x[m].</summary>
    public BilinearForm With(IEnumerable<Scalar> filter) => new(
        J(Length) * Permutation.Transpose() * Reduction.Transpose() * TransposedEvaluation,
        Preparation * new DiagonalLiteral([.. filter.Reverse()]),
        Evaluation * Reduction * Permutation);

    private static Formula[] Evaluations(CyclotomicAxis[] block) =>
        [.. block.SelectMany(residue => ToomCook.Evaluations(ToomCook.PaddedLength(residue.Degree)))];

    private static Formula Padding(CyclotomicAxis[] block) =>
        Tensor(block.Select(residue => I(ToomCook.PaddedLength(residue.Degree), residue.Degree)));
}
