using System.Numerics;

namespace Twiddle.Export;

/// <summary>
/// Reads a formula as the terms of a compact program. The factor of each is a small matrix, a selection, a
/// <see cref="RoundedDiagonal"/> or a direct sum.
/// </summary>
internal static class CompactTerms
{
    /// <summary>The terms in the order in which they act.</summary>
    public static List<TensorTerm> Of(Formula formula)
    {
        var terms = LoopTerms.Of(formula, isOpened: node => !(node is Selection or Diagonal || IsSharedSums(node)));
        terms = terms.ConvertAll(WithValues);
        for (int i = 0; i + 2 < terms.Count; i++)
        {
            if (BlockByBlock(terms[i], terms[i + 1], terms[i + 2]) is not { } merged)
                continue;
            terms.RemoveRange(i, 2);
            terms[i] = merged;
        }
        return terms;
    }

    /// <summary>Whether a factor can overwrite its input.</summary>
    public static bool WorksInPlace(Formula factor) => factor switch
    {
        Selection => false,
        DirectSum => factor.Operands.SelectMany(Of).All(term => WorksInPlace(term.Factor)),
        _ => factor.Rows == factor.Columns,
    };

    /// <summary>One small matrix, written in steps so that its rows share sums, as the 3-point form is.</summary>
    private static bool IsSharedSums(Formula formula) =>
        formula is KernelTag { Operand: Product steps } && steps.Operands.All(step => step is MatrixLiteral);

    private static TensorTerm WithValues(TensorTerm term)
    {
        if (term.Factor is not (Diagonal or Conjugated { Operand: Diagonal }))
            return term;
        var diagonal = new RoundedDiagonal(Study.DiagonalEntries.Of(term.Factor));
        return new(term.Outer, diagonal, term.Inner * (term.Factor.Rows / diagonal.Rows));
    }

    /// <summary>
    /// (⊕ B) · D · (⊕ A) = ⊕ (B · D · A): each block is finished before the next starts, as in the paper's listing, so
    /// only one block's products are ever kept. Neighbours with the same A and B share their loops.
    /// </summary>
    private static TensorTerm? BlockByBlock(TensorTerm first, TensorTerm middle, TensorTerm last)
    {
        if (first.Factor is not DirectSum before || last.Factor is not DirectSum after
            || middle.Factor is not RoundedDiagonal constants)
            return null;
        bool haveSameLoops = first with { Factor = constants } == middle && last with { Factor = constants } == middle;
        var widths = before.Operands.Select(block => block.Rows);
        if (!haveSameLoops || !widths.SequenceEqual(after.Operands.Select(block => block.Columns)))
            return null;

        var pairs = before.Operands.Zip(after.Operands).ToList();
        var blocks = new List<Formula>();
        for (int i = 0, start = 0; i < pairs.Count;)
        {
            var (a, b) = pairs[i];
            int copies = pairs.Skip(i).TakeWhile(pair => pair.Equals(pairs[i])).Count();
            var share = new RoundedDiagonal(constants.Values[start..(start + copies * a.Rows)]);
            blocks.Add(Tensor(I(copies), b) * share * Tensor(I(copies), a));
            start += share.Rows;
            i += copies;
        }
        return first with { Factor = new DirectSum([.. blocks]) };
    }
}

/// <summary>A diagonal whose entries have been rounded to double.</summary>
internal sealed class RoundedDiagonal(Complex[] values) : Diagonal(values.Length)
{
    public Complex[] Values => values;

    internal override string Symbol => "constants";

    public override Complex ValueAt(int index) => values[index];

    public override Scalar EntryAt(int index) => throw new InvalidOperationException("The entries are not exact.");

    private protected override bool HasSameEntries(Formula other) => ReferenceEquals(this, other);
}
