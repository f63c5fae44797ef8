using Twiddle.Backends.Verilog;
using Twiddle.Code;
using Twiddle.Kernels;
using Twiddle.Rules;

namespace Twiddle.Export;

/// <summary>
/// Folds Π L(N,2) · (I(N/2) ⊗ F(2)) · W · R onto B butterflies. With r = N/2B steps to a pass,
/// L(N,2) = (L(2r,2) ⊗ I(B)) · (I(r) ⊗ L(2B,2)) and I(N/2) ⊗ F(2) = I(r) ⊗ (I(B) ⊗ F(2)). So I(r) is time,
/// I(B) ⊗ F(2) is the butterflies, L(2B,2) is wires, and L(2r,2) only renames blocks of memory.
/// </summary>
internal static class PeaseFolding
{
    /// <param name="transform">A DFT by Pease's algorithm in radix 2.</param>
    /// <param name="butterflies">B.</param>
    /// <param name="quantizer">That of the formula's C. The circuit takes its units, and so has its bits.</param>
    /// <param name="format">The sizes of the integers.</param>
    public static Circuit Fold(ExportedTransform transform, int butterflies, Quantizer quantizer, FixedFormat format)
    {
        var factors = FactorsOf(transform.Outline).Reverse().ToList();
        int points = transform.Outline.Rows;
        var shuffle = factors.OfType<StridePermutation>().Distinct().Single();
        var kernel = factors.OfType<TensorProduct>().Distinct().Single().Operands[^1];
        var (ofBlocks, inRows) =
            StrideDecomposition.Parts(points / shuffle.Stride / butterflies, butterflies, shuffle.Stride);

        // A pass's twiddles stand just before its butterflies.
        var diagonals = factors.Index().Where(factor => factor.Item is TensorProduct)
            .Select(factor => factors[factor.Index - 1] as RootDiagonal).ToList();
        StoredForm[] forms = [quantizer.Input, .. quantizer.Intermediates, quantizer.Output];
        if (forms.Length != diagonals.Count + 1)
            throw new InvalidOperationException("The C of Pease's algorithm must round once in each pass.");

        var passes = new CircuitPass[diagonals.Count];
        var blocks = BitOrder.Unchanged(int.Log2(ofBlocks.Rows));
        for (int i = 0; i < passes.Length; i++)
        {
            passes[i] = new(blocks, MaskOf(diagonals[i], points), Halvings: forms[i + 1].Exponent - forms[i].Exponent);
            blocks = blocks.After(SourcesOf(ofBlocks));
        }
        return new()
        {
            Points = points,
            Butterflies = butterflies,
            Format = format,
            Butterfly = ButterflyOf(kernel, transform, quantizer, format),
            Loading = SourcesOf(factors[0]).Inverse,
            Wiring = SourcesOf(inRows),
            Passes = passes,
            Unloading = blocks,
            Twiddles = TwiddlesOf(diagonals[^1]!, transform.IsConjugated, quantizer),
        };
    }

    private static IEnumerable<Formula> FactorsOf(Formula formula) =>
        formula is Product ? formula.Operands.SelectMany(FactorsOf) : [formula];

    /// <summary>From the place of an output of a stride permutation or a digit reversal to that of its input.</summary>
    private static BitOrder SourcesOf(Formula permutation)
    {
        int TargetOf(int bit) => permutation is Permutation moves ? int.Log2(moves.SourceOf(1 << bit)) : bit;
        return new([.. Enumerable.Range(0, int.Log2(permutation.Rows)).Select(TargetOf)]);
    }

    /// <summary>
    /// Butterfly u multiplies its second input by w(N, u &amp; mask). The last one shows the whole mask.
    /// </summary>
    private static int MaskOf(RootDiagonal? twiddles, int points) =>
        twiddles is null ? 0 : (int)(twiddles.ExponentAt(points - 1) * (points / twiddles.Order));

    private static (long Real, long Imaginary)[] TwiddlesOf(
        Diagonal lastPass, bool isConjugated, Quantizer quantizer) =>
    [
        .. from butterfly in Enumerable.Range(0, lastPass.Rows / 2)
           let twiddle = lastPass.ValueAt(2 * butterfly + 1)
           let imaginary = isConjugated ? -twiddle.Imaginary : twiddle.Imaginary
           select ((long)quantizer.EntryFor(twiddle.Real), (long)quantizer.EntryFor(imaginary)),
    ];

    /// <summary>
    /// The compiler's block for the kernel, with a twiddle that arrives at run time on its second input.
    /// </summary>
    private static Sweep ButterflyOf(
        Formula kernel, ExportedTransform transform, Quantizer quantizer, FixedFormat format)
    {
        var twiddled = Kernel(kernel * Sum(I(1), new OperandDiagonal(0, 1)));
        var sweep = (Sweep)FixedPointSource.Generate(twiddled, transform).Body.Single();
        StoredForm FormOf(Expression access) =>
            sweep.Streams[access.Address!.Stream].Region == Region.Operand ? quantizer.Table : quantizer.Input;

        var block = sweep.Body.OfType<Block>().Single();
        return sweep with { Body = [BlockQuantizer.Apply(block, format.RegisterBits, FormOf)] };
    }
}
