using System.Globalization;
using System.Text;

namespace Twiddle.Formulas;

/// <summary>
/// Writes formula text. Any operator inside another is put in parentheses, so that a reader need not know their ranks.
/// </summary>
internal static class FormulaPrinter
{
    private const int LongestQuoted = 200;

    public static string Print(Formula formula)
    {
        var text = new StringBuilder();
        Append(text, formula);
        return text.ToString();
    }

    /// <summary>A formula for the middle of a line: its text, or only its size where that is long.</summary>
    public static string Brief(Formula formula, int longest = LongestQuoted) =>
        Print(formula) is var text && text.Length <= longest ? text : $"[a formula of {text.Length} characters]";

    private static void Append(StringBuilder text, Formula formula)
    {
        switch (formula)
        {
            case Product or TensorProduct or DirectSum:
                for (int i = 0; i < formula.Operands.Length; i++)
                {
                    if (i > 0)
                        text.Append(' ').Append(formula.Symbol).Append(' ');
                    AppendOperand(text, formula.Operands[i]);
                }
                break;
            case Transposed or InversePermutation:
                AppendOperand(text, formula is InversePermutation inverse ? inverse.Original : formula.Operands[0]);
                text.Append('\'');
                break;
            case MatrixLiteral matrix:
                var rows =
                    from row in Enumerable.Range(0, matrix.Rows)
                    let entries = Enumerable.Range(0, matrix.Columns).Select(column => matrix[row, column])
                    select $"[{string.Join(',', entries)}]";
                text.Append("matrix(").AppendJoin(',', rows).Append(')');
                break;
            case DiagonalLiteral diagonal:
                text.Append("diag(").AppendJoin(", ", (IEnumerable<Scalar>)diagonal.Entries).Append(')');
                break;
            case Scaling scaling:
                text.Append(CultureInfo.InvariantCulture, $"scale({scaling.Rows},{scaling.Factor})");
                break;
            default:
                AppendNamed(text, formula);
                break;
        }
    }

    /// <summary>A name, and in parentheses its operand if it has one, and its numbers.</summary>
    private static void AppendNamed(StringBuilder text, Formula formula)
    {
        string[] numbers = Array.ConvertAll(formula.Arguments, number => number.ToString(CultureInfo.InvariantCulture));
        text.Append(formula.Symbol).Append('(');
        if (formula.Operands is [var operand])
        {
            Append(text, operand);
            if (numbers.Length > 0)
                text.Append(", ");
        }
        text.AppendJoin(',', numbers).Append(')');
    }

    private static void AppendOperand(StringBuilder text, Formula operand)
    {
        bool isOperator = operand is Product or TensorProduct or DirectSum;
        if (isOperator)
            text.Append('(');
        Append(text, operand);
        if (isOperator)
            text.Append(')');
    }
}
