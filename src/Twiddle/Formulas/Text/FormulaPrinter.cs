using System.Globalization;
using System.Text;

namespace Twiddle.Formulas;

/// <summary>Writes formula text. Any operator inside another is put in parentheses, so that a reader need not know their ranks.</summary>
internal static class FormulaPrinter
{
    public static string Print(Formula formula)
    {
        var text = new StringBuilder();
        Append(text, formula);
        return text.ToString();
    }

    private static void Append(StringBuilder text, Formula formula)
    {
        switch (formula)
        {
            case Product or TensorProduct or DirectSum:
                for (int i = 0; i < formula.Operands.Length; i++)
                    AppendOperand(i == 0 ? text : text.Append(' ').Append(formula.Symbol).Append(' '), formula.Operands[i]);
                break;
            case Transposed or InversePermutation:
                AppendOperand(text, formula is InversePermutation inverse ? inverse.Original : formula.Operands[0]);
                text.Append('\'');
                break;
            case MatrixLiteral matrix:
                var rows = Enumerable.Range(0, matrix.Rows).Select(row => Enumerable.Range(0, matrix.Columns).Select(column => matrix[row, column]));
                text.Append("matrix(").AppendJoin(',', rows.Select(row => $"[{string.Join(',', row)}]")).Append(')');
                break;
            case DiagonalLiteral diagonal:
                text.Append("diag(").AppendJoin(", ", (IEnumerable<Scalar>)diagonal.Entries).Append(')');
                break;
            case Scaling scaling:
                text.Append(CultureInfo.InvariantCulture, $"scale({scaling.Rows},{scaling.Factor})");
                break;
            default:
                text.Append(formula.Symbol).Append('(');
                if (formula.Operands is [var operand])
                {
                    Append(text, operand);
                    text.Append(formula.Arguments.Length > 0 ? ", " : "");
                }
                text.AppendJoin(',', Array.ConvertAll(formula.Arguments, argument => argument.ToString(CultureInfo.InvariantCulture))).Append(')');
                break;
        }
    }

    private static void AppendOperand(StringBuilder text, Formula operand)
    {
        bool isOperator = operand is Product or TensorProduct or DirectSum;
        Append(isOperator ? text.Append('(') : text, operand);
        text.Append(isOperator ? ")" : "");
    }
}
