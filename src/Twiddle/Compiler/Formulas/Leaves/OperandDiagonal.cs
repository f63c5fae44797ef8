using System.Numerics;

namespace Twiddle.Formulas;

/// <summary>
/// operand(k,n): a diagonal of n entries, which the caller supplies as operand number k each time the formula runs.
/// </summary>
internal sealed class OperandDiagonal : Diagonal
{
    public const int MostOperands = 16;

    /// <param name="number">Which of the caller's operands it is, from 0.</param>
    /// <param name="size">Its entries.</param>
    /// <param name="isReal">Whether the caller keeps one real number for each entry, as for a window.</param>
    public OperandDiagonal(int number, int size, bool isReal = false)
        : base(size)
    {
        Require(number is >= 0 and < MostOperands, $"An operand's number must be from 0 to {MostOperands - 1}.");
        Number = number;
        IsReal = isReal;
    }

    public int Number { get; }

    public bool IsReal { get; }

    /// <summary>
    /// The caller keeps the real parts of this many entries together, and then their imaginary parts.
    /// </summary>
    public int Run { get; init; } = 1;

    internal override string Symbol => "operand";

    internal override long[] Arguments => [Number, Rows];

    public static bool OccursIn(Formula formula) =>
        formula is OperandDiagonal || Array.Exists(formula.Operands, OccursIn);

    /// <summary>The operands that a formula takes, by number.</summary>
    /// <exception cref="ArgumentException">A number is left out, or stands for two different operands.</exception>
    public static OperandDiagonal[] ListOf(Formula formula)
    {
        var found = new OperandDiagonal?[MostOperands];
        Collect(formula, found);
        int count = Array.FindLastIndex(found, operand => operand is not null) + 1;
        int missing = Array.IndexOf(found, null, 0, count);
        if (missing >= 0)
        {
            throw new ArgumentException(
                $"The formula has operand {count - 1} but no operand {missing}. Number them from 0.");
        }
        return found[..count]!;
    }

    /// <summary>The formula with values in place of its operands, for the reference evaluator.</summary>
    /// <exception cref="ArgumentException">The values do not fit the operands.</exception>
    public static Formula Bind(Formula formula, ReadOnlySpan<ReadOnlyMemory<Complex>> operands)
    {
        Check(ListOf(formula), operands);
        var values = operands.ToArray();
        return formula.Map(node => node is OperandDiagonal operand ? new Bound(values[operand.Number]) : node);
    }

    /// <exception cref="ArgumentException">The values do not fit the operands.</exception>
    public static void Check<TEntry>(OperandDiagonal[] expected, ReadOnlySpan<ReadOnlyMemory<TEntry>> operands)
    {
        if (operands.Length != expected.Length)
        {
            throw new ArgumentException(
                $"The formula takes {expected.Length} operands, not {operands.Length}.", nameof(operands));
        }
        for (int k = 0; k < expected.Length; k++)
        {
            if (operands[k].Length != expected[k].Rows)
            {
                throw new ArgumentException(
                    $"Operand {k} has {operands[k].Length} entries, but the formula needs {expected[k].Rows}.",
                    nameof(operands));
            }
        }
    }

    public override Scalar EntryAt(int index) =>
        throw new ArgumentException(
            $"{this} has no entries until they are supplied, and here there is no way to supply them.");

    private protected override bool HasSameEntries(Formula other) =>
        other is OperandDiagonal operand && IsReal == operand.IsReal && Run == operand.Run;

    private static void Collect(Formula formula, OperandDiagonal?[] found)
    {
        if (formula is OperandDiagonal operand)
        {
            var first = found[operand.Number] ??= operand;
            if (!operand.Equals(first))
                throw new ArgumentException($"{first} and {operand} have one number, so they must have one size.");
        }
        foreach (var part in formula.Operands)
            Collect(part, found);
    }

    private sealed class Bound(ReadOnlyMemory<Complex> values) : Diagonal(values.Length)
    {
        internal override string Symbol => "values";

        public override Complex ValueAt(int index) => values.Span[index];

        public override (DoubleDouble Real, DoubleDouble Imaginary) PreciseAt(int index) =>
            (ValueAt(index).Real, ValueAt(index).Imaginary);

        public override Scalar EntryAt(int index) =>
            throw new InvalidOperationException("An operand's values are not exact.");

        private protected override bool HasSameEntries(Formula other) => false;
    }
}
