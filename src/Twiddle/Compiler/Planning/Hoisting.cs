using Twiddle.Code;
using Twiddle.Lowering;
using Twiddle.Runtime;

namespace Twiddle.Planning;

/// <summary>Takes out of a formula what is computed once for many runs, and leaves an operand in its place.</summary>
internal static class Hoisting
{
    /// <summary>
    /// The formula with the response of the caller's taps as the operand, and the formula that makes that operand from
    /// the taps; null if it has none.
    /// </summary>
    public static (Formula Runs, Formula? Response) OfCallersTaps(Formula formula, Target target)
    {
        Formula? makesResponse = null;
        var runs = formula.Map(node =>
        {
            if (node is not Response { TapsAsDiagonal: OperandDiagonal taps } response)
                return node;
            int run = RunOf(response, target);
            makesResponse = IntoRuns(node.Rows, run) * Scale(node.Rows, Scalar.Ratio(1, node.Rows)) * response.Down;
            return new OperandDiagonal(taps.Number, node.Rows) { Run = run };
        });
        return (runs, makesResponse);
    }

    /// <summary>The formula with each long chirp and filter as an operand, and the tables for those.</summary>
    public static (Formula Runs, BoundOperands? Tables) OfTables(
        Formula formula, Target target, DataLayout input, DataLayout output, int shortest)
    {
        int first = Math.Max(OperandsOf(formula), Math.Max(OperandsOf(input), OperandsOf(output)));
        var hoisted = new List<Diagonal>();
        Formula Replace(Formula node)
        {
            if (node is not (Chirp or FilterDiagonal))
                return node is Diagonal ? node : node.MapOperands(Replace);
            if (node.Rows >= shortest && first + hoisted.Count < BoundOperands.Most && !hoisted.Contains(node))
                hoisted.Add((Diagonal)node);
            int number = hoisted.IndexOf((Diagonal)node);
            return number < 0 ? node : new OperandDiagonal(first + number, node.Rows);
        }

        var runs = Replace(formula);
        if (hoisted.Count == 0)
            return (formula, null);
        var shared = hoisted.ConvertAll(diagonal => SharedTable.Of(diagonal, target));
        return (runs, new(first, [.. shared.Select(table => table.Memory)], Owner: shared));
    }

    /// <summary>How many operands the caller brings for a formula.</summary>
    private static int OperandsOf(Formula formula)
    {
        int count = formula is OperandDiagonal operand ? operand.Number + 1 : 0;
        foreach (var part in formula.Operands)
            count = Math.Max(count, OperandsOf(part));
        return count;
    }

    private static int OperandsOf(DataLayout layout) => layout.Upcoming is { } run ? run.Region - Region.Operand + 1 : 0;

    /// <summary>Passes that keep real and imaginary parts apart read their response so too.</summary>
    private static int RunOf(FilterDiagonal response, Target target) =>
        response.Down is SplitTag && response.Rows % target.Lanes == 0 ? target.Lanes : 1;
}
