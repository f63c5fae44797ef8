using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>
/// rowsums(A): the diagonal matrix that holds the sum of each row of A.
/// It writes constants by the way that they are derived, where each would be a sum of hundreds of roots.
/// They are computed once, in higher precision; A itself is never compiled.
/// </summary>
internal sealed class RowSumDiagonal : Diagonal
{
    private const int LongestVector = 1 << 22, MostWork = 1 << 28;

    private PreciseComplex[]? precise;
    private Scalar[]? exact;

    public RowSumDiagonal(Formula operand)
        : base(operand.Rows, operand)
    {
        Require(
            operand.IsComplexLinear && !HasTransform(operand),
            "rowsums takes a formula without transforms or filters in it.");
        Require(!OperandDiagonal.OccursIn(operand), "rowsums takes a formula without operands in it.");
        Require(
            Work(operand, 1) <= MostWork,
            "The formula in rowsums is past the limit of 2^22 entries in a vector, or of 2^28 operations.");
    }

    public Formula Operand => Operands[0];

    internal override string Symbol => "rowsums";

    public override Scalar EntryAt(int index) => (exact ??= new ExactEvaluator().RowSums(Operand))[index];

    public override Complex ValueAt(int index) => new(PreciseAt(index).Real.High, PreciseAt(index).Imaginary.High);

    public override (DoubleDouble Real, DoubleDouble Imaginary) PreciseAt(int index) =>
        (precise ??= new PreciseEvaluator().RowSums(Operand))[index].Cleaned;

    private static double Work(Formula formula, double copies)
    {
        double length = copies * Math.Max(formula.Rows, formula.Columns);
        if (length > LongestVector)
            return double.PositiveInfinity;
        return formula switch
        {
            TensorProduct tensor => tensor.Terms().Sum(term => Work(term.Factor, copies * term.Outer * term.Inner)),
            MatrixLiteral => copies * formula.Rows * formula.Columns,
            _ => length + formula.Operands.Sum(operand => Work(operand, copies)),
        };
    }

    private static bool HasTransform(Formula formula) =>
        formula is Transform or FilterDiagonal || Array.Exists(formula.Operands, HasTransform);
}
