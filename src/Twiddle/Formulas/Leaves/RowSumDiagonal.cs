using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>
/// rowsums(A): the diagonal matrix that holds the sum of each row of A. It writes constants by the way that they are derived,
/// where each would be a sum of hundreds of roots. They are computed once, in higher precision; A itself is never compiled.
/// </summary>
internal sealed class RowSumDiagonal : Diagonal
{
    private const int LargestOperand = 1 << 22;

    private PreciseComplex[]? precise;
    private Scalar[]? exact;

    public RowSumDiagonal(Formula operand)
        : base(operand.Rows, operand)
    {
        Require(operand.IsComplexLinear && !HasTransform(operand), "rowsums takes a formula without transforms or filters in it.");
        Require(Math.Max(operand.Rows, operand.Columns) <= LargestOperand, "rowsums takes a formula of at most 4194304 rows and columns.");
    }

    public Formula Operand => Operands[0];

    internal override string Symbol => "rowsums";

    public override Scalar EntryAt(int index) => (exact ??= new ExactEvaluator().RowSums(Operand))[index];

    public override Complex ValueAt(int index) => new(PreciseAt(index).Real.High, PreciseAt(index).Imaginary.High);

    public override (DoubleDouble Real, DoubleDouble Imaginary) PreciseAt(int index) =>
        (precise ??= new PreciseEvaluator().RowSums(Operand))[index].Cleaned;

    private static bool HasTransform(Formula formula) => formula is Transform or Spectrum || Array.Exists(formula.Operands, HasTransform);
}
