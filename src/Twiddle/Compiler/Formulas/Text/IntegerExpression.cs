namespace Twiddle.Formulas;

/// <summary>A whole number as it is written. Its value lies within ±(2^63 - 1).</summary>
internal abstract class IntegerExpression
{
    private protected IntegerExpression(int position, params IntegerExpression[] operands)
    {
        Position = position;
        Operands = operands;
        foreach (var operand in operands)
            Depth = Math.Max(Depth, operand.Depth + 1);
        if (Depth > Formula.DeepestNesting)
            throw TextCursor.TooDeep(position);
    }

    public int Position { get; }

    public IntegerExpression[] Operands { get; }

    private int Depth { get; }

    public static long[] EvaluateAll(IntegerExpression[] expressions, Bindings values, Expansion expansion)
    {
        long[] numbers = new long[expressions.Length];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = expressions[i].Evaluate(values, expansion);
        return numbers;
    }

    /// <exception cref="FormulaFormatException">It has no value.</exception>
    public long Evaluate(Bindings values, Expansion expansion)
    {
        long[] operands = Operands.Length == 0 ? [] : EvaluateAll(Operands, values, expansion);
        expansion.Spend(StepsFor(operands), Position);
        return Apply(operands, values) ?? throw new FormulaFormatException(WhyUndefined(operands), Position);
    }

    /// <summary>
    /// The value; null where a name has none, a division leaves a remainder, or the result is too large.
    /// </summary>
    public long? TryEvaluate(Bindings values, Expansion expansion)
    {
        long[] operands = Operands.Length == 0 ? [] : new long[Operands.Length];
        for (int i = 0; i < operands.Length; i++)
        {
            if (Operands[i].TryEvaluate(values, expansion) is not long operand)
                return null;
            operands[i] = operand;
        }
        expansion.Spend(StepsFor(operands), Position);
        return Apply(operands, values);
    }

    /// <summary>How many times a name without a value stands in it.</summary>
    public int CountUnknowns(Bindings values) => this is IntegerName name
        ? (values.Find(name.Name) is null ? 1 : 0)
        : Operands.Sum(operand => operand.CountUnknowns(values));

    private protected abstract long? Apply(long[] operands, Bindings values);

    private protected virtual string WhyUndefined(long[] operands) => "This has no value.";

    private protected virtual long StepsFor(long[] operands) => 1;
}

internal sealed class IntegerLiteral(long value, int position) : IntegerExpression(position)
{
    private protected override long? Apply(long[] operands, Bindings values) => value;
}

internal sealed class IntegerName(string name, int position) : IntegerExpression(position)
{
    public string Name => name;

    private protected override long? Apply(long[] operands, Bindings values) => values.Find(name);
}

/// <summary>One of + - * / ^. A division must be exact.</summary>
internal sealed class IntegerOperation(char symbol, IntegerExpression left, IntegerExpression right, int position)
    : IntegerExpression(position, left, right)
{
    public char Symbol => symbol;

    /// <summary>The result; null if it is no whole number, or too large.</summary>
    public static long? Compute(long a, char symbol, long b) => symbol switch
    {
        '+' => Narrow((Int128)a + b),
        '-' => Narrow((Int128)a - b),
        '*' => Narrow((Int128)a * b),
        '/' => b != 0 && a % b == 0 ? a / b : null,
        _ => Power(a, b),
    };

    private static long? Narrow(Int128 value) => Int128.Abs(value) <= long.MaxValue ? (long)value : null;

    private static long? Power(long value, long exponent)
    {
        if (exponent < 0)
            return null;

        // The powers of 0, 1 and -1 repeat, and those of all other numbers soon overflow.
        if (Math.Abs(value) <= 1 && exponent > 2)
            exponent = 2 - exponent % 2;
        long? power = 1;
        for (; exponent > 0 && power is long known; exponent--)
            power = Narrow((Int128)known * value);
        return power;
    }

    private protected override long? Apply(long[] operands, Bindings values) =>
        Compute(operands[0], symbol, operands[1]);

    private protected override string WhyUndefined(long[] operands)
    {
        bool isFraction = symbol == '/' || (symbol == '^' && operands[1] < 0);
        string fault = isFraction ? "is not a whole number" : "is past the limit of 2^63 - 1";
        return FormattableString.Invariant($"{operands[0]}{symbol}{operands[1]} {fault}.");
    }
}
