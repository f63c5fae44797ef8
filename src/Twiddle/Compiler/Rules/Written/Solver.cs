namespace Twiddle.Rules.Written;

/// <summary>
/// Finds the values from 1 up of a rule's names that satisfy some equations, by undoing one operation at a time.
/// Where that fails, it tries the small numbers and the divisors of the formula's size.
/// </summary>
/// <param name="names">The names to find.</param>
/// <param name="size">The rows of the formula.</param>
/// <param name="position">The place that is blamed for too long a search.</param>
/// <param name="expansion">Counts the work.</param>
internal sealed class Solver(string[] names, int size, int position, Expansion expansion)
{
    /// <summary>Enough for the exponent of any size.</summary>
    private const int LargestTried = 32;

    private const int DeepestSearch = 200;

    public static Condition Equation(IntegerExpression expression, long value) =>
        new(expression, "=", new IntegerLiteral(value, expression.Position));

    public IEnumerable<Bindings> Solve(List<Condition> equations, Bindings values, int depth = 0)
    {
        expansion.Spend(1 + equations.Count, position);
        if (depth > DeepestSearch)
        {
            throw new FormulaFormatException(
                $"Finding the names is past the limit of {DeepestSearch} operations.", position, FaultKind.PastLimit);
        }
        int Unknowns(Condition equation) => equation.Left.CountUnknowns(values) + equation.Right.CountUnknowns(values);
        if (equations.Exists(equation => Unknowns(equation) == 0 && !equation.Holds(values, expansion)))
            return [];

        List<Condition> open = [.. equations.Where(equation => Unknowns(equation) > 0).OrderBy(Unknowns)];
        foreach (var equation in open)
        {
            bool isRightKnown = equation.Right.CountUnknowns(values) == 0;
            var (unknown, known) = isRightKnown ? (equation.Left, equation.Right) : (equation.Right, equation.Left);
            if (known.CountUnknowns(values) > 0)
                continue;
            if (known.TryEvaluate(values, expansion) is not long value)
                return [];
            var others = open.FindAll(other => other != equation);
            if (unknown is IntegerName name)
                return value >= 1 ? Solve(others, values.With(name.Name, value), depth + 1) : [];
            if (unknown is IntegerOperation operation && Undo(operation, value, values) is { } ways)
                return ways.SelectMany(simpler => Solve([.. simpler, .. others], values, depth + 1));
        }

        // In m = 2^k it is k that is worth trying.
        bool StandsAlone(string name) =>
            open.Exists(equation => IsName(equation.Left, name) || IsName(equation.Right, name));
        if (names.Where(name => values.Find(name) is null).OrderBy(StandsAlone).FirstOrDefault() is not { } tried)
            return [values];
        var candidates = Enumerable.Range(1, LargestTried).Union(Divisors(size));
        return candidates.SelectMany(value => Solve(open, values.With(tried, value), depth + 1));
    }

    private static bool IsName(IntegerExpression expression, string name) => (expression as IntegerName)?.Name == name;

    private static long? Root(long value, long degree)
    {
        long root = (long)Math.Round(Math.Pow(value, 1.0 / degree));
        return IntegerOperation.Compute(root, '^', degree) == value ? root : null;
    }

    private static long? Logarithm(long value, long radix)
    {
        long exponent = (long)Math.Round(Math.Log(value, radix));
        return IntegerOperation.Compute(radix, '^', exponent) == value ? exponent : null;
    }

    private IEnumerable<int> Divisors(int n)
    {
        expansion.Spend((long)Math.Sqrt(n) / EntryArithmetic.DivisionsPerStep, position);
        return n == 1 ? [1] : [1, .. Integers.ProperDivisors(n), n];
    }

    /// <summary>
    /// Each way for an operation to have a value, as equations for its operands; null if they cannot be listed.
    /// </summary>
    private IEnumerable<Condition[]>? Undo(IntegerOperation operation, long value, Bindings values)
    {
        var (left, right) = (operation.Operands[0], operation.Operands[1]);
        bool isLeftKnown = left.CountUnknowns(values) == 0;
        if (!isLeftKnown && right.CountUnknowns(values) > 0)
            return Splits(operation.Symbol, value)?.Select(
                split => new[] { Equation(left, split.Left), Equation(right, split.Right) });
        if ((isLeftKnown ? left : right).TryEvaluate(values, expansion) is not long known)
            return [];

        // With a factor of 0 or a base of 1, any value of the other operand may do.
        bool isAmbiguous = operation.Symbol == '^'
            ? value < 1 || known < (isLeftKnown ? 2 : 1)
            : known == 0 && operation.Symbol is '*' or '/';
        if (isAmbiguous)
            return null;
        long? other = (operation.Symbol, isLeftKnown) switch
        {
            ('+', _) => IntegerOperation.Compute(value, '-', known),
            ('*', _) => IntegerOperation.Compute(value, '/', known),
            ('-', false) => IntegerOperation.Compute(value, '+', known),
            ('/', false) => IntegerOperation.Compute(value, '*', known),
            ('^', false) => Root(value, known),
            ('^', true) => Logarithm(value, known),
            _ => IntegerOperation.Compute(known, operation.Symbol, value),
        };
        return other is long found ? [[Equation(isLeftKnown ? right : left, found)]] : [];
    }

    /// <summary>The pairs of operands that give a value.</summary>
    private IEnumerable<(long Left, long Right)>? Splits(char symbol, long value) => symbol switch
    {
        _ when value is < 1 or >= int.MaxValue => null,
        '*' => Divisors((int)value).Select(divisor => ((long)divisor, value / divisor)),
        '+' => Enumerable.Range(0, (int)value + 1).Select(part => ((long)part, value - part)),
        '^' when value > 1 =>
            from degree in Enumerable.Range(1, int.Log2((int)value)).Reverse()
            let root = Root(value, degree)
            where root is not null
            select (root.Value, (long)degree),
        _ => null,
    };
}
