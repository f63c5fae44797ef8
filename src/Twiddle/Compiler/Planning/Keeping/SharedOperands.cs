using Twiddle.Code;
using Twiddle.Lowering;
using Twiddle.Runtime;

namespace Twiddle.Planning;

/// <summary>
/// Puts operands in the places of a formula's long chirps and filters, and finds the tables for those.
/// </summary>
/// <param name="whole">The formula, whose own operands keep their numbers.</param>
/// <param name="input">How its input lies.</param>
/// <param name="output">How its output lies.</param>
/// <param name="shortest">The fewest entries for which a table is shared.</param>
internal sealed class SharedOperands(Formula whole, DataLayout input, DataLayout output, int shortest)
{
    private readonly int first = Math.Max(OperandsOf(whole), Math.Max(OperandsOf(input), OperandsOf(output)));
    private readonly List<Diagonal> taken = [];

    public Formula TakeFrom(Formula formula)
    {
        if (formula is not Diagonal diagonal)
            return formula.MapOperands(TakeFrom);
        if (diagonal is not (Chirp or FilterDiagonal) || diagonal.Rows < shortest)
            return diagonal;
        if (first + taken.Count < BoundOperands.Most && !taken.Contains(diagonal))
            taken.Add(diagonal);
        int number = taken.IndexOf(diagonal);
        return number < 0 ? diagonal : new OperandDiagonal(first + number, diagonal.Rows);
    }

    /// <summary>The tables for all that has been taken; null if nothing has.</summary>
    public BoundOperands? Tables(Target target)
    {
        if (taken.Count == 0)
            return null;
        var shared = taken.ConvertAll(diagonal => SharedTable.Of(diagonal, target));
        return new(first, [.. shared.ConvertAll(table => table.Memory)], Owner: shared);
    }

    /// <summary>How many operands the caller brings for a formula.</summary>
    private static int OperandsOf(Formula formula)
    {
        int count = formula is OperandDiagonal operand ? operand.Number + 1 : 0;
        foreach (var part in formula.Operands)
            count = Math.Max(count, OperandsOf(part));
        return count;
    }

    private static int OperandsOf(DataLayout layout) =>
        layout.Upcoming is { } run ? run.Region - Region.Operand + 1 : 0;
}
