namespace Twiddle.Lowering;

/// <summary>Takes the loop out of kernel(A, v): finds the small formula that A applies at each residue mod v.</summary>
internal sealed class KernelLoop(int loop, Index residue)
{
    public List<Factor> Factors { get; } = [];

    /// <summary>The formula on one residue, or null if the residues are mixed with one another.</summary>
    public Formula? Extract(Formula formula)
    {
        if (loop == 1)
            return formula;
        if (formula.Rows % loop != 0 || formula.Columns % loop != 0)
            return null;
        switch (formula)
        {
            case Identity:
                return I(formula.Rows / loop);
            case Scaling scaling:
                return Scale(formula.Rows / loop, scaling.Factor);
            case Conjugation:
                return new Conjugation(formula.Rows / loop);
            case Diagonal diagonal:
                return TableOf(diagonal);
            case TensorProduct:
                return Extract(formula.Operands[^1]) is { } last ? Tensor([.. formula.Operands[..^1], last]) : null;
            case Product or DirectSum or Conjugated:
                var operands = Array.ConvertAll(formula.Operands, operand => Extract(operand)!);
                return Array.Exists(operands, operand => operand is null) ? null : formula.WithOperands(operands);
            default:
                return null;
        }
    }

    private TableDiagonal TableOf(Diagonal diagonal)
    {
        int[] entries = new int[diagonal.Rows / loop];
        for (int i = 0; i < entries.Length; i++)
        {
            var factor = Factor.At(diagonal, residue + (long)i * loop, isConjugated: false);
            entries[i] = factor is null ? TableDiagonal.One : Factors.Count;
            if (factor is not null)
                Factors.Add(factor);
        }
        return new(entries);
    }
}
